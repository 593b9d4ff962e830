/* Command-line options. One table feeds both the parser and the help. */
#pragma once

#include "common/base/process.h"

typedef struct {
    const char *name;  /* "--time" or "-o"; NULL ends a table */
    const char *value; /* its name in the help, or NULL for a switch */
    const char *help;
    bool repeats;
} Flag;

/* --help and --version. */
extern const Flag PROGRAM_FLAGS[];

typedef struct {
    const Flag *flag; /* NULL for an operand */
    const char *value;
    const char *place; /* "FILE:LINE: " if a file gave it, else NULL */
} Argument;

typedef struct {
    Argument *items;
    int count;
} Arguments;

typedef struct {
    const char *prefix; /* of its error messages */
    const char *usage, *summary;
    const Flag *const *tables; /* ends in NULL */
    ExitCode (*run)(const Arguments *arguments, Error *error);
} Program;

/* Parses the words, answers "--help" and "--version", or else runs the program. Prints what the run adds to
 * `error`. Takes "--name value" and "--name=value"; after "--" all words are operands. */
int flags_main(int count, char **words, const Program *program);

bool flags_expect_no_operand(const Arguments *arguments, Error *error);

/* The value of an option's `index`th use, "" for a switch, or NULL. A NULL `name` asks for operands. */
const char *flags_nth(const Arguments *arguments, const char *name, int index);
static inline const char *flags_value(const Arguments *arguments, const char *name) {
    return flags_nth(arguments, name, 0);
}
/* What a message about that use starts with: its place in a file, or "". */
const char *flags_place(const Arguments *arguments, const char *name, int index);
int flags_count(const Arguments *arguments, const char *name);

/* Each leaves `value` as it is if the option is not given. */
bool flags_integer(const Arguments *arguments, const char *name, long long low, long long high, long long *value,
                   Error *error);
bool flags_duration(const Arguments *arguments, const char *name, double most, double *seconds, Error *error);
bool flags_choice(const Arguments *arguments, const char *name, const char *const *words, int *value, Error *error);
