/* Reads a text format line by line and word by word, and says where a mistake is. */
#pragma once

#include "common/json/field.h"
#include "common/model/problem.h"

/* The text is cut up in place. */
typedef struct {
    const char *source;
    Error *error;
    char *rest; /* of the text, after this line */
    char *line; /* what is left of this line, without surrounding blanks */
    int number;
} Lines;

Lines lines_open(char *text, const char *source, Error *error);
/* Moves to the next line that is not blank. */
bool lines_next(Lines *lines);
/* Takes the line's next word, or returns NULL. */
char *lines_word(Lines *lines);

/* Reports "source:line: message", and returns false. */
bool lines_fail(const Lines *lines, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Each takes the next word, or reports why it will not do. `what` names the column. */
bool lines_number(Lines *lines, const char *what, Range range, double *value);
bool lines_count(Lines *lines, const char *what, int *value);
bool lines_window(Lines *lines, Window *window);
/* Takes "id", and adds that location. */
Location *lines_location(Lines *lines, Problem *problem);
bool lines_coordinates(Lines *lines, Location *location);
/* Requires that the line is used up. */
bool lines_finish(Lines *lines);

/* Adds a customer with no options yet. Reports a taken id, or one customer too many. */
bool lines_add_customer(const Lines *lines, Problem *problem, const char *id, double demand);
/* Takes "demand ready due service", the columns that the Solomon and Schneider formats share. */
bool lines_visit(Lines *lines, double *demand, Option *visit);
