/* Messages for the user, collected so that a file's mistakes can be listed together. */
#pragma once

#include <stdbool.h>

enum { ERROR_MOST_LINES = 10, ERROR_LINE_BYTES = 512 };

/* A zeroed Error holds nothing. `text` has one line a message, without a final newline. */
typedef struct {
    int count;
    char text[(ERROR_MOST_LINES + 1) * ERROR_LINE_BYTES];
} Error;

/* Adds a message that says where, what, and how to mend it. Control characters, which can only come from
 * the user's text, are replaced. Past ERROR_MOST_LINES messages are only counted. */
void error_add(Error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Adds each line of a text as a message. */
void error_add_lines(Error *error, const char *text);

/* Adds the messages of another. */
void error_add_all(Error *error, const Error *more);

/* Adds a message and yields false: `return FAIL(error, ...)`. */
#define FAIL(...) (error_add(__VA_ARGS__), false)
