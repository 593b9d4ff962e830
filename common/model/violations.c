#include "common/model/violations.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/base/error.h"
#include "common/base/memory.h"
#include "common/base/text.h"

void violations_add(Violations *violations, const char *format, ...) {
    char message[2 * ERROR_LINE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    text_make_printable(message);
    *APPEND(violations->messages, violations->count) = duplicate(message, strlen(message) + 1, 1);
}

void violations_free(Violations *violations) {
    for (int i = 0; i < violations->count; i++)
        free(violations->messages[i]);
    free(violations->messages);
    *violations = (Violations){0};
}
