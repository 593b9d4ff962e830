#include "common/service/daemon.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <sys/stat.h>
#include <syslog.h>
#include <systemd/sd-daemon.h>
#include <systemd/sd-journal.h>
#include <unistd.h>

#include "common/base/clock.h"
#include "common/base/numeric.h"

#define PULSE_SECONDS 1.0

static void log_to_journal(const Log *log, Level level, const char *line) {
    char message[3 * ERROR_LINE_BYTES];
    snprintf(message, sizeof message, "MESSAGE=%s", line);
    Phrase priority = phrase("PRIORITY=%d", level == LEVEL_WARNING ? LOG_WARNING : LOG_INFO);
    Phrase job = phrase("AMPELAGO_JOB=%s", log->job ? log->job : "");
    Phrase worker = phrase("AMPELAGO_WORKER=%s", log->worker ? log->worker : "");
    char *fields[] = {message, priority.text, log->job ? job.text : NULL, log->worker ? worker.text : NULL};
    struct iovec entry[4];
    int count = 0;
    for (int i = 0; i < 4; i++)
        if (fields[i])
            entry[count++] = (struct iovec){fields[i], strlen(fields[i])};
    if (sd_journal_sendv(entry, count) < 0)
        log_everything(log, level, line);
}

Log daemon_log(void) {
    const char *stream = getenv("JOURNAL_STREAM");
    struct stat status;
    bool journal =
        stream && fstat(STDERR_FILENO, &status) == 0 &&
        strcmp(stream,
               phrase("%llu:%llu", (unsigned long long)status.st_dev, (unsigned long long)status.st_ino).text) == 0;
    return (Log){.write = journal ? log_to_journal : log_everything};
}

int daemon_signals_open(void) {
    /* A reader of the log that goes away, or a limit on file sizes, is an error like any other. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGHUP);
    pthread_sigmask(SIG_BLOCK, &signals, NULL);
    return signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK);
}

static void reload(const Daemon *daemon, Log log) {
    Error error = {0};
    sd_notifyf(0, "RELOADING=1\nMONOTONIC_USEC=%.0f", clock_now() * 1e6);
    if (daemon->reload(daemon->context, &error))
        log_line(log, LEVEL_INFO, "reloaded the configuration");
    for (char *rest = error.count ? error.text : NULL; rest;)
        log_line(log, LEVEL_WARNING, "kept the old configuration: %s", strsep(&rest, "\n"));
    sd_notify(0, "READY=1");
}

/* `watchdog` is its period in seconds, or 0. */
static void pulse(const Daemon *daemon, double watchdog, Phrase *told) {
    Phrase status = daemon->status(daemon->context);
    if (strcmp(status.text, told->text) != 0)
        sd_notifyf(0, "STATUS=%s", status.text);
    *told = status;
    if (watchdog > 0 && !(daemon->is_stuck && daemon->is_stuck(daemon->context, watchdog / 2)))
        sd_notify(0, "WATCHDOG=1");
}

void daemon_run(const Daemon *daemon, int signals, Log log) {
    uint64_t microseconds = 0;
    double watchdog = sd_watchdog_enabled(0, &microseconds) > 0 ? (double)microseconds / 1e6 : 0, next_pulse = 0;
    Phrase status = {""};
    sd_notify(0, "READY=1");
    for (;;) {
        if (clock_now() >= next_pulse) {
            pulse(daemon, watchdog, &status);
            next_pulse = clock_now() + (watchdog > 0 ? min(PULSE_SECONDS, watchdog / 4) : PULSE_SECONDS);
        }
        daemon->turn(daemon->context, signals, next_pulse - clock_now());
        struct signalfd_siginfo signal;
        if (read(signals, &signal, sizeof signal) != sizeof signal)
            continue;
        if (signal.ssi_signo != SIGHUP)
            break;
        reload(daemon, log);
    }
    sd_notify(0, "STOPPING=1");
}
