#include "common/base/process.h"

#include <sched.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "common/base/numeric.h"
#include "common/base/text.h"

void error_print(const char *prefix, const Error *error) {
    for (const char *line = error->text; *line;) {
        int length = (int)strcspn(line, "\n");
        fprintf(stderr, "%s%.*s\n", prefix, length, line);
        line += length + (line[length] != '\0');
    }
}

int stop_signals_open(void) {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    pthread_sigmask(SIG_BLOCK, &signals, NULL);
    return signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK);
}

int event_open(void) { return eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK); }

void event_raise(int event) { eventfd_write(event, 1); }

void event_clear(int event) {
    struct signalfd_siginfo room;
    while (read(event, &room, sizeof room) > 0)
        continue;
}

/* "max 100000" for no quota, or "150000 100000" for one and a half cores (cgroup v2). */
static int quota_cores(void) {
    char line[64] = "";
    FILE *file = fopen("/sys/fs/cgroup/cpu.max", "re");
    if (!file)
        return CPU_SETSIZE;
    char *period_text = fgets(line, sizeof line, file);
    fclose(file);
    const char *quota_text = strsep(&period_text, " ");
    long long quota, period;
    bool limited = period_text && parse_integer(quota_text, &quota) &&
                   parse_integer(strsep(&period_text, "\n"), &period) && period > 0;
    return limited ? (int)((quota + period - 1) / period) : CPU_SETSIZE;
}

int usable_cores(void) {
    cpu_set_t cores;
    int count =
        sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : (int)sysconf(_SC_NPROCESSORS_ONLN);
    return imax(1, imin(count, quota_cores()));
}

void log_line(Log log, Level level, const char *format, ...) {
    char line[2 * ERROR_LINE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    text_make_printable(line);
    if (log.write)
        log.write(level, line);
}

void log_everything(Level level, const char *line) {
    fprintf(stderr, "%s%s\n", level == LEVEL_WARNING ? "warning: " : "", line);
}

void log_warnings(Level level, const char *line) {
    if (level == LEVEL_WARNING)
        log_everything(level, line);
}
