#include "cli/sweep/grid.h"

#include <string.h>

#include "cli/sweep/path.h"
#include "cli/sweep/switches.h"
#include "common/formats/problem_file.h"
#include "common/json/writer.h"

static bool is_switch(const Axis *axis) { return find_word(axis->key, SWITCH_NAMES) >= 0; }

static bool check_key(const Axis *axis, Error *error) {
    const char *known[32] = {"units",    "objective", "recharge", "windows",   "travel", "locations",
                             "vehicles", "stations",  "lockers",  "customers", "loads"};
    int count = 0;
    while (known[count])
        count++;
    for (const char *const *name = SWITCH_NAMES; *name; name++)
        known[count++] = *name;
    Phrase first = phrase("%.*s", (int)strcspn(axis->key, "."), axis->key);
    return find_word(first.text, known) >= 0 ||
           FAIL(error, "--vary %.80s: unknown key; %s", axis->key, suggest_word(first.text, known).text);
}

bool grid_add_axis(Grid *grid, const char *option, Error *error) {
    if (grid->axis_count == MOST_AXES)
        return FAIL(error, "--vary: over the limit of %d keys; give fewer", MOST_AXES);
    Axis *axis = &grid->axes[grid->axis_count];
    if (!axis_parse(option, axis, &grid->arena, error) || !check_key(axis, error))
        return false;
    for (const Axis *other = grid->axes; other < axis; other++)
        if (strcmp(other->key, axis->key) == 0)
            return FAIL(error, "--vary %s is given twice; list all its values in one", axis->key);
    if (grid_runs(grid) * axis->count > MOST_RUNS)
        return FAIL(error, "--vary %s: the grid is over the limit of %d runs; give fewer values", axis->key, MOST_RUNS);
    grid->axis_count++;
    return true;
}

void grid_set_problem(Grid *grid, const Problem *problem) {
    Buffer file = {0};
    problem_write_json(problem, &file);
    json_consume(file.bytes, "", &grid->arena, &grid->base, &(Error){0});
    buffer_free(&file);
}

int grid_runs(const Grid *grid) {
    int runs = 1;
    for (int a = 0; a < grid->axis_count; a++)
        runs *= grid->axes[a].count;
    return runs;
}

const Value *grid_value(const Grid *grid, int run, int axis) {
    for (int a = grid->axis_count - 1; a > axis; a--)
        run /= grid->axes[a].count;
    return &grid->axes[axis].values[run % grid->axes[axis].count];
}

bool grid_are_neighbours(const Grid *grid, int a, int b) {
    int differences = 0;
    for (int axis = 0; axis < grid->axis_count; axis++)
        differences += grid_value(grid, a, axis) != grid_value(grid, b, axis);
    return differences == 1;
}

Phrase grid_label(const Grid *grid, int run) {
    Phrase label = {""};
    for (int a = 0; a < grid->axis_count; a++)
        label = phrase("%s%s%s=%.40s", label.text, a ? " " : "", grid->axes[a].key, grid_value(grid, run, a)->text);
    return printable(label.text);
}

/* The file is our own, so the reader's line numbers would only mislead. */
static Problem *read_back(const Buffer *file, Error *error) {
    Error findings = {0};
    Problem *problem = problem_parse(file->bytes, file->size, "", &findings);
    if (!problem) {
        const char *message = findings.text + strspn(findings.text, ":0123456789 ");
        error_add(error, "%.*s", (int)strcspn(message, "\n"), message);
    }
    return problem;
}

static Problem *apply_paths(const Grid *grid, int run, Buffer *file, Error *error) {
    Arena arena = {0};
    Json root = grid->base;
    for (int a = 0; a < grid->axis_count && !error->count; a++)
        if (!is_switch(&grid->axes[a]))
            path_set(&root, grid->axes[a].key, grid_value(grid, run, a), &arena, error);
    if (json_depth(&root) > JSON_MOST_DEPTH)
        error_add(error, "the values end up nested too deeply; check their keys");
    if (!error->count)
        json_copy(&(JsonWriter){.out = file}, NULL, &root);
    arena_free(&arena);
    return error->count ? NULL : read_back(file, error);
}

Problem *grid_problem(const Grid *grid, int run, Buffer *file, Error *error) {
    Error findings = {0};
    *file = (Buffer){0};
    Problem *draft = apply_paths(grid, run, file, &findings);
    for (const char *const *name = SWITCH_NAMES; draft && *name; name++)
        for (int a = 0; a < grid->axis_count && !findings.count; a++)
            if (strcmp(grid->axes[a].key, *name) == 0)
                switch_apply(*name, grid_value(grid, run, a), draft, &findings);
    buffer_free(file);
    if (!findings.count)
        problem_write_json(draft, file);
    problem_free(draft);
    Problem *problem = findings.count ? NULL : read_back(file, &findings);
    if (!problem)
        error_add(error, "--vary %s: %s", grid_label(grid, run).text, findings.text);
    return problem;
}
