#include "common/formats/lines.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "common/base/text.h"

#define BLANKS " \t\f\v"
#define NO_BREAK_SPACE "\xC2\xA0"

Lines lines_open(char *text, const char *source, Error *error) {
    for (char *at = text; (at = strstr(at, NO_BREAK_SPACE));)
        at[0] = at[1] = ' ';
    return (Lines){.source = source, .error = error, .rest = text};
}

bool lines_next(Lines *lines) {
    while (*lines->rest) {
        char *start = lines->rest + strspn(lines->rest, BLANKS), *end = start + strcspn(start, "\n");
        lines->rest = *end ? end + 1 : end;
        lines->number++;
        while (end > start && strchr(BLANKS, end[-1]))
            end--;
        *end = '\0';
        lines->line = start;
        if (*start)
            return true;
    }
    return false;
}

char *lines_word(Lines *lines) {
    char *word = lines->line + strspn(lines->line, BLANKS), *end = word + strcspn(word, BLANKS);
    lines->line = end + strspn(end, BLANKS);
    *end = '\0';
    return *word ? word : NULL;
}

bool lines_fail(const Lines *lines, const char *format, ...) {
    char message[ERROR_LINE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    return FAIL(lines->error, "%s:%d: %s", lines->source, lines->number, message);
}

bool lines_number(Lines *lines, const char *what, Range range, double *value) {
    const char *word = lines_word(lines);
    if (!word)
        return lines_fail(lines, "the line ends before its %s; complete it, or copy the whole file", what);
    if (!parse_number(word, value))
        return lines_fail(lines, "%s \"%.40s\" is not a number; write one like 12.5", what, word);
    const char *complaint = range_complaint(*value, range);
    return !complaint || lines_fail(lines, "%s %s %s", what, word, complaint);
}

bool lines_count(Lines *lines, const char *what, int *value) {
    double number = 0;
    if (!lines_number(lines, what, NOT_NEGATIVE, &number))
        return false;
    if (number != trunc(number) || number > INT_MAX)
        return lines_fail(lines, "%s %g must be a whole number, at most %d", what, number, INT_MAX);
    *value = (int)number;
    return true;
}

bool lines_window(Lines *lines, Window *window) {
    if (!lines_number(lines, "ready time", NOT_NEGATIVE, &window->opens) ||
        !lines_number(lines, "due time", NOT_NEGATIVE, &window->closes))
        return false;
    return window->opens <= window->closes ||
           lines_fail(lines, "the window closes (%g) before it opens (%g); swap or correct the two", window->closes,
                      window->opens);
}

Location *lines_location(Lines *lines, Problem *problem) {
    const char *id = lines_word(lines);
    Location *location = NULL;
    if (strlen(id) > MOST_ID_BYTES)
        lines_fail(lines, "the id is over the limit of %d bytes; shorten it", MOST_ID_BYTES);
    else if (problem->location_count == MOST_LOCATIONS)
        lines_fail(lines, "over the limit of %d locations; split the problem", MOST_LOCATIONS);
    else if (!(location = problem_add_location(problem, id)))
        lines_fail(lines, "\"%s\" is listed twice; give each row its own id", id);
    return location;
}

bool lines_coordinates(Lines *lines, Location *location) {
    return lines_number(lines, "x", ANY_NUMBER, &location->x) && lines_number(lines, "y", ANY_NUMBER, &location->y);
}

bool lines_finish(Lines *lines) {
    return !*lines->line || lines_fail(lines, "\"%.40s\" follows the last column; remove it", lines->line);
}

bool lines_add_customer(const Lines *lines, Problem *problem, const char *id, double demand) {
    if (problem->customer_count == MOST_CUSTOMERS)
        return lines_fail(lines, "over the limit of %d customers; split the problem", MOST_CUSTOMERS);
    Customer *customer = problem_add_customer(problem, id);
    if (!customer)
        return lines_fail(lines, "\"%.200s\" is listed twice; keep one row", id);
    customer->demand = problem_amounts(problem, &demand);
    return true;
}

bool lines_visit(Lines *lines, double *demand, Option *visit) {
    return lines_number(lines, "demand", NOT_NEGATIVE, demand) && lines_window(lines, &visit->window) &&
           lines_number(lines, "service time", NOT_NEGATIVE, &visit->service) && lines_finish(lines);
}
