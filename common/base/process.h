/* What the programs share in dealing with the system. */
#pragma once

#include "common/base/error.h"
#include "common/base/log.h"

typedef enum { EXIT_DONE = 0, EXIT_FAILED = 1, EXIT_BAD_INPUT = 2, EXIT_PARTIAL = 3 } ExitCode;

/* Prints each of the error's lines on standard error, after `prefix`. */
void error_print(const char *prefix, const Error *error);

/* Turns SIGINT and SIGTERM into a descriptor that becomes readable. Call it before starting a thread. */
int stop_signals_open(void);

/* A descriptor with which one thread wakes another's poll. It stays readable until it is cleared. */
int event_open(void);
void event_raise(int event);
/* Also serves for stop_signals_open's descriptor. */
void event_clear(int event);
