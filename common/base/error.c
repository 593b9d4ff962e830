#include "common/base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "common/base/text.h"

void error_add(Error *error, const char *format, ...) {
    if (++error->count > ERROR_MOST_LINES + 1)
        return;
    char *line = error->text + strlen(error->text);
    if (error->count > 1)
        *line++ = '\n';
    if (error->count > ERROR_MOST_LINES) {
        snprintf(line, ERROR_LINE_BYTES - 1, "and more of the kind");
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, ERROR_LINE_BYTES - 1, format, arguments);
    va_end(arguments);
    text_make_printable(line);
}

void error_add_lines(Error *error, const char *text) {
    do {
        int length = (int)strcspn(text, "\n");
        error_add(error, "%.*s", length, text);
        text += length;
    } while (*text++);
}

void error_add_all(Error *error, const Error *more) {
    if (more->count)
        error_add_lines(error, more->text);
}
