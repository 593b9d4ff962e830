#include "common/base/flags.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/base/memory.h"
#include "common/base/text.h"

enum { MOST_FLAGS = 64 };

const Flag PROGRAM_FLAGS[] = {
    {"--version", NULL, "print the version", false},
    {"--help", NULL, "print this help", false},
    {0},
};

static const Flag *find_flag(const Flag *const *tables, const char *name, Error *error) {
    const char *names[MOST_FLAGS + 1] = {NULL};
    int count = 0;
    for (; *tables; tables++) {
        for (const Flag *flag = *tables; flag->name && count < MOST_FLAGS; flag++) {
            if (strcmp(flag->name, name) == 0)
                return flag;
            names[count++] = flag->name;
        }
    }
    error_add(error, "unknown option %s; %s", name, suggest_word(name, names).text);
    return NULL;
}

static bool parse(int count, char **words, const Flag *const *tables, Arguments *arguments, Error *error) {
    bool operands_only = false;
    *arguments = (Arguments){0};
    for (int i = 0; i < count; i++) {
        if (!operands_only && strcmp(words[i], "--") == 0) {
            operands_only = true;
            continue;
        }
        if (operands_only || words[i][0] != '-' || !words[i][1]) {
            APPEND(arguments->items, arguments->count)->value = words[i];
            continue;
        }
        int length = (int)strcspn(words[i], "=");
        const char *value = words[i][length] ? words[i] + length + 1 : NULL;
        const Flag *flag =
            find_flag(tables, strcmp(words[i], "-h") == 0 ? "--help" : phrase("%.*s", length, words[i]).text, error);
        if (!flag)
            return false;
        if (!flag->value && value)
            return FAIL(error, "%s takes no value; remove \"=%s\"", flag->name, value);
        if (flag->value && !value && ++i == count)
            return FAIL(error, "%s needs a value: write %s %s", flag->name, flag->name, flag->value);
        if (!flag->repeats && flags_value(arguments, flag->name))
            return FAIL(error, "%s is given twice; keep one", flag->name);
        *APPEND(arguments->items, arguments->count) = (Argument){flag, !flag->value ? "" : value ? value : words[i]};
    }
    return true;
}

static void print_help(const Program *program) {
    printf("Usage: %s\n\n%s\n\nOptions:\n", program->usage, program->summary);
    for (const Flag *const *table = program->tables; *table; table++)
        for (const Flag *flag = *table; flag->name; flag++)
            printf("  %-24s %s\n", phrase("%s %s", flag->name, flag->value ? flag->value : "").text, flag->help);
}

int flags_main(int count, char **words, const Program *program) {
    Arguments arguments;
    Error error = {0};
    ExitCode code = EXIT_DONE;
    if (!parse(count, words, program->tables, &arguments, &error))
        code = EXIT_BAD_INPUT;
    else if (flags_value(&arguments, "--help"))
        print_help(program);
    else if (flags_value(&arguments, "--version"))
        puts("Ampelago " AMPELAGO_VERSION);
    else
        code = program->run(&arguments, &error);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        error_add(&error, "cannot write to standard output; check where it leads");
        code = EXIT_FAILED;
    }
    error_print(program->prefix, &error);
    free(arguments.items);
    return (int)code;
}

bool flags_expect_no_operand(const Arguments *arguments, Error *error) {
    const char *operand = flags_value(arguments, NULL);
    return !operand || FAIL(error, "did not expect \"%s\"; see --help", operand);
}

static const Argument *find_use(const Arguments *arguments, const char *name, int index) {
    for (int i = 0; i < arguments->count; i++) {
        const Flag *flag = arguments->items[i].flag;
        if ((flag && name ? strcmp(flag->name, name) == 0 : !flag && !name) && index-- == 0)
            return &arguments->items[i];
    }
    return NULL;
}

const char *flags_nth(const Arguments *arguments, const char *name, int index) {
    const Argument *use = find_use(arguments, name, index);
    return use ? use->value : NULL;
}

const char *flags_place(const Arguments *arguments, const char *name, int index) {
    const Argument *use = find_use(arguments, name, index);
    return use && use->place ? use->place : "";
}

int flags_count(const Arguments *arguments, const char *name) {
    int count = 0;
    while (flags_nth(arguments, name, count))
        count++;
    return count;
}

bool flags_integer(const Arguments *arguments, const char *name, long long low, long long high, long long *value,
                   Error *error) {
    const char *text = flags_value(arguments, name);
    return !text || (parse_integer(text, value) && *value >= low && *value <= high) ||
           FAIL(error, "%s%s %s: give a whole number from %lld to %lld", flags_place(arguments, name, 0), name, text,
                low, high);
}

bool flags_duration(const Arguments *arguments, const char *name, double most, double *seconds, Error *error) {
    const char *text = flags_value(arguments, name);
    return !text || (parse_duration(text, seconds) && *seconds > 0 && *seconds <= most) ||
           FAIL(error, "%s %s: give a time like 0.5s, 30s, 10m or 8h, above 0 and at most %gh", name, text,
                most / 3600);
}

bool flags_choice(const Arguments *arguments, const char *name, const char *const *words, int *value, Error *error) {
    const char *text = flags_value(arguments, name);
    return !text || (*value = find_word(text, words)) >= 0 ||
           FAIL(error, "%s %s: unknown value; %s", name, text, suggest_word(text, words).text);
}
