#include <stdio.h>
#include <string.h>

#include "cli/commands.h"
#include "cli/sweep/outcome.h"
#include "cli/table.h"
#include "common/formats/csv_out.h"
#include "common/formats/plan_file.h"
#include "common/report/markup.h"
#include "common/report/report.h"

typedef struct {
    const Grid *grid;
    const Problem *base;
    const RunOutcome *outcomes;
} Comparison;

static const char *const MEASURE_NAMES[] = {"unassigned", "vehicles", "distance", "tardiness", "late",     "cost",
                                            "energy",     "charges",  "swaps",    "skipped",   "duration", "waiting"};
static const int DECIMALS[] = {0, 0, 2, 2, 0, 2, 1, 0, 0, 0, 2, 2};
enum { MEASURES = COUNT_OF(MEASURE_NAMES), SKIPPED = MEASURES - 3 };

static double measure(const Totals *totals, int index) {
    const Score *score = &totals->score;
    return (double[MEASURES]){score->unassigned, score->vehicles, score->distance, score->tardiness,
                              totals->late,      score->cost,     totals->energy,  totals->charges,
                              totals->swaps,     totals->skipped, score->duration, totals->waiting}[index];
}

/* The last measures are shown only if the problem of some run has the rules that they are about. */
static bool applies(const Comparison *comparison, int index) {
    bool found = index < SKIPPED;
    for (int run = 0; run < grid_runs(comparison->grid) && !found; run++) {
        const Topics *topics = &comparison->outcomes[run].topics;
        found = index == SKIPPED ? topics->optional_customers : topics->working_day;
    }
    return found;
}

static void write_runs(const Comparison *comparison, const char *key, JsonWriter *json) {
    const Grid *grid = comparison->grid;
    json_open_list(json, key, MANY_LINES);
    for (int run = 0; run < grid_runs(grid); run++) {
        if (!comparison->outcomes[run].plan.size)
            continue;
        json_open_object(json, NULL, MANY_LINES);
        json_number(json, "run", run + 1);
        json_open_object(json, "settings", ONE_LINE);
        for (int a = 0; a < grid->axis_count; a++) {
            const Value *value = grid_value(grid, run, a);
            if (*value->text == '@')
                json_text(json, grid->axes[a].key, value->text);
            else
                json_copy(json, grid->axes[a].key, &value->json);
        }
        json_close(json);
        plan_write_totals(&comparison->outcomes[run].totals, json);
        json_close(json);
    }
    json_close(json);
}

static void write_json(const Comparison *comparison, Buffer *out) {
    write_runs(comparison, NULL, &(JsonWriter){.out = out});
}

static void write_html(const Comparison *comparison, Buffer *out) {
    Buffer data = {0};
    JsonWriter json = {.out = &data};
    json_open_object(&json, NULL, MANY_LINES);
    report_write_units(comparison->base, &json);
    write_runs(comparison, "runs", &json);
    json_open_list(&json, "colours", ONE_LINE);
    for (int run = 0; run < grid_runs(comparison->grid); run++)
        json_text(&json, NULL, report_colour(run).text);
    json_close(&json);
    json_close(&json);
    markup_page(out, comparison->base->name, WORDS("elements.js", "plot.js", "sweep.js"), data.bytes, false);
    buffer_free(&data);
}

static void write_csv(const Comparison *comparison, Buffer *out) {
    const Grid *grid = comparison->grid;
    Csv csv = {0};
    csv_word(&csv, "run");
    for (int a = 0; a < grid->axis_count; a++)
        csv_text(&csv, grid->axes[a].key);
    for (int m = 0; m < MEASURES; m++)
        if (applies(comparison, m))
            csv_word(&csv, MEASURE_NAMES[m]);
    csv_end_row(&csv);
    for (int run = 0; run < grid_runs(grid); run++) {
        if (!comparison->outcomes[run].plan.size)
            continue;
        csv_number(&csv, run + 1);
        for (int a = 0; a < grid->axis_count; a++) {
            const Value *value = grid_value(grid, run, a);
            if (value->json.kind == JSON_NUMBER)
                csv_number(&csv, value->json.number);
            else
                csv_text(&csv, value->text);
        }
        for (int m = 0; m < MEASURES; m++)
            if (applies(comparison, m))
                csv_number(&csv, thousandths(measure(&comparison->outcomes[run].totals, m)));
        csv_end_row(&csv);
    }
    csv_finish(&csv, out);
}

/* A measure that is 0 in all runs is left out. */
static void print_table(const Comparison *comparison, FILE *out) {
    const Grid *grid = comparison->grid;
    bool counts[MEASURES] = {false};
    Phrase alignment = phrase("r%.*s%.*s", grid->axis_count, "llllllll", MEASURES, "rrrrrrrrrrrr");
    Table table = {alignment.text};
    table_add(&table, "run");
    for (int a = 0; a < grid->axis_count; a++)
        table_add(&table, grid->axes[a].key);
    for (int m = 0; m < MEASURES; m++) {
        table_add(&table, MEASURE_NAMES[m]);
        for (int run = 0; run < grid_runs(grid); run++)
            counts[m] = counts[m] || measure(&comparison->outcomes[run].totals, m) > 0;
        counts[m] = counts[m] && applies(comparison, m);
    }
    for (int run = 0; run < grid_runs(grid); run++) {
        if (!comparison->outcomes[run].plan.size)
            continue;
        table_add(&table, phrase("%d", run + 1).text);
        for (int a = 0; a < grid->axis_count; a++)
            table_add(&table, phrase("%.40s", grid_value(grid, run, a)->text).text);
        for (int m = 0; m < MEASURES; m++)
            table_add(&table,
                      counts[m] ? phrase("%.*f", DECIMALS[m], measure(&comparison->outcomes[run].totals, m)).text : "");
    }
    table_print(&table, out);
}

static bool write_file(const Comparison *comparison, const char *path, Error *error) {
    Buffer content = {0};
    const char *extension = file_extension(path);
    (strcasecmp(extension, ".csv") == 0    ? write_csv
     : strcasecmp(extension, ".html") == 0 ? write_html
                                           : write_json)(comparison, &content);
    bool written = file_write(path, &content, error);
    if (written)
        fprintf(stderr, "The comparison is in %s\n", printable(path).text);
    buffer_free(&content);
    return written;
}

static bool write_plans(const Comparison *comparison, const char *folder, Error *error) {
    bool written = true;
    for (int run = 0; run < grid_runs(comparison->grid) && written; run++) {
        const Buffer *plan = &comparison->outcomes[run].plan;
        if (!plan->size)
            continue;
        Buffer file;
        problem_free(grid_problem(comparison->grid, run, &file, error));
        written = file_write(outcome_path(folder, run, "problem").text, &file, error) &&
                  file_write(outcome_path(folder, run, "plan").text, plan, error);
        buffer_free(&file);
    }
    return written;
}

bool outcomes_deliver(const Arguments *arguments, const Grid *grid, const Problem *base, const RunOutcome *outcomes,
                      Error *error) {
    Comparison comparison = {grid, base, outcomes};
    Buffer json = {0};
    write_json(&comparison, &json);
    if (wants_json(arguments))
        fputs(json.bytes, stdout);
    else
        print_table(&comparison, stdout);
    buffer_free(&json);
    fflush(stdout);
    const char *folder = flags_value(arguments, "--plans");
    bool written = !folder || write_plans(&comparison, folder, error);
    for (int i = 0; flags_nth(arguments, "-o", i); i++)
        written = write_file(&comparison, flags_nth(arguments, "-o", i), error) && written;
    return written;
}
