/* Where a library reports what its user should know. */
#pragma once

typedef enum { LEVEL_INFO, LEVEL_WARNING } Level;

/* A zeroed Log drops everything. `job` and `worker` say what its lines are about, or are NULL. */
typedef struct Log {
    void (*write)(const struct Log *log, Level level, const char *line);
    const char *job, *worker;
} Log;

static inline Log log_about(Log log, const char *job, const char *worker) {
    return (Log){log.write, job ? job : log.job, worker ? worker : log.worker};
}

/* A line about a job starts with the job's id. */
void log_line(Log log, Level level, const char *format, ...) __attribute__((format(printf, 3, 4)));

/* For a Log: all lines, or only warnings, on standard error. */
void log_everything(const Log *log, Level level, const char *line);
void log_warnings(const Log *log, Level level, const char *line);
