#include "common/base/log.h"

#include <stdarg.h>
#include <stdio.h>

#include "common/base/error.h"
#include "common/base/text.h"

void log_line(Log log, Level level, const char *format, ...) {
    char line[2 * ERROR_LINE_BYTES];
    size_t used = log.job ? (size_t)snprintf(line, sizeof line, "job %.40s: ", log.job) : 0;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line + used, sizeof line - used, format, arguments);
    va_end(arguments);
    text_make_printable(line);
    if (log.write)
        log.write(&log, level, line);
}

void log_everything(const Log *log, Level level, const char *line) {
    (void)log;
    fprintf(stderr, "%s%s\n", level == LEVEL_WARNING ? "warning: " : "", line);
}

void log_warnings(const Log *log, Level level, const char *line) {
    if (level == LEVEL_WARNING)
        log_everything(log, level, line);
}
