#include <stdio.h>
#include <strings.h>

#include "cli/commands.h"
#include "cli/inputs.h"
#include "cli/outputs.h"
#include "common/base/file.h"
#include "common/base/text.h"
#include "common/formats/problem_file.h"

static bool is_csv(const char *path) { return path && strcasecmp(file_extension(path), ".csv") == 0; }

/* To standard output if `path` is NULL. */
static bool write_problem(const Problem *problem, const char *path, Error *error) {
    Buffer content = {0};
    if (is_csv(path))
        problem_write_locations(problem, &content);
    else
        problem_write_json(problem, &content);
    bool written = path ? file_write(path, &content, error) : fputs(content.bytes, stdout) >= 0;
    buffer_free(&content);
    return written;
}

ExitCode command_convert(const Arguments *arguments, Error *error) {
    const char *path = flags_value(arguments, NULL);
    if (!expect_operands(arguments, 1, 1, "convert PROBLEM -o FILE", error) ||
        !outputs_check_paths(arguments, WORDS(".json", ".csv"), error))
        return EXIT_BAD_INPUT;
    if (!flags_value(arguments, "-o") && !wants_json(arguments)) {
        error_add(error, "nowhere to write; add -o FILE.json, -o FILE.csv or --json");
        return EXIT_BAD_INPUT;
    }
    bool only_locations = !wants_json(arguments);
    for (int i = 0; flags_nth(arguments, "-o", i); i++)
        only_locations = only_locations && is_csv(flags_nth(arguments, "-o", i));
    Problem *problem = (only_locations ? inputs_locations : inputs_problem)(arguments, path, error);
    if (!problem)
        return EXIT_BAD_INPUT;
    bool written = !wants_json(arguments) || write_problem(problem, NULL, error);
    for (int i = 0; flags_nth(arguments, "-o", i); i++)
        written = write_problem(problem, flags_nth(arguments, "-o", i), error) && written;
    problem_free(problem);
    return written ? EXIT_DONE : EXIT_FAILED;
}
