/* What the programs share in dealing with the system. */
#pragma once

#include "common/base/error.h"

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

/* The cores that this process may use, by its affinity and its control group's quota. */
int usable_cores(void);

/* Where a library reports what its user should know. A zeroed Log drops everything. */
typedef enum { LEVEL_INFO, LEVEL_WARNING } Level;

typedef struct {
    void (*write)(Level level, const char *line);
} Log;

void log_line(Log log, Level level, const char *format, ...) __attribute__((format(printf, 3, 4)));
/* For a Log: all lines, or only warnings, on standard error. */
void log_everything(Level level, const char *line);
void log_warnings(Level level, const char *line);
