/* A daemon's main loop, and its dealings with signals and systemd: readiness, status, the watchdog and the journal. */
#pragma once

#include "common/base/error.h"
#include "common/base/log.h"
#include "common/base/text.h"

typedef struct {
    void *context;
    /* Does what there is to do. Waits for at most `seconds`, and not once `interrupt` is readable. */
    void (*turn)(void *context, int interrupt, double seconds);
    /* Reads the configuration again. After a failure the old one must still be in force. */
    bool (*reload)(void *context, Error *error);
    Phrase (*status)(void *context);
    /* Whether something has not moved for that long. May be NULL: the loop itself is always watched. */
    bool (*is_stuck)(void *context, double seconds);
} Daemon;

/* To the journal, with the fields AMPELAGO_JOB and AMPELAGO_WORKER, if standard error leads there; else to that. */
Log daemon_log(void);

/* Holds back the signals that daemon_run takes. Call it before starting a thread. */
int daemon_signals_open(void);

/* Says that the daemon is ready, and runs it until SIGTERM or SIGINT. SIGHUP reloads. */
void daemon_run(const Daemon *daemon, int signals, Log log);
