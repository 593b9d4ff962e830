#include "cli/outputs.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/commands.h"
#include "cli/summary.h"
#include "common/base/file.h"
#include "common/base/text.h"
#include "common/formats/plan_file.h"

const Flag OUTPUT_FLAGS[] = {
    {"-o", "FILE", "write the plan as .json, .html, .csv, .geojson, .svg or .sol; may be repeated", true}, {0}};

typedef struct {
    PlanReport report;
    Bytes json;
} Result;

static void write_sol(const PlanReport *report, Buffer *out) { plan_write_sol(report->problem, report->plan, out); }

static Phrase sol_caveat(const PlanReport *report) {
    const char *lost = plan_sol_loses(report->problem, report->plan);
    return lost ? phrase("a .sol leaves out %s; write a .json to keep the whole plan", lost) : (Phrase){""};
}

static Phrase geojson_caveat(const PlanReport *report) {
    return phrase("%s", problem_is_geographic(report->problem)
                            ? ""
                            : "the problem has no lat and lon, so this will not line up with a map of the world");
}

/* The plan file needs no writer. */
static const struct {
    const char *extension;
    void (*write)(const PlanReport *report, Buffer *out);
    Phrase (*caveat)(const PlanReport *report);
} FORMATS[] = {
    {".json"},
    {".html", report_write_html},
    {".csv", report_write_csv},
    {".geojson", report_write_geojson, geojson_caveat},
    {".svg", report_write_svg},
    {".sol", write_sol, sol_caveat},
};

bool outputs_is_input(const Arguments *arguments, const char *path) {
    for (const Argument *use = arguments->items; use < arguments->items + arguments->count; use++)
        if ((!use->flag || find_word(use->flag->name, WORDS("--orders", "--roads")) >= 0) &&
            file_is_same(path, use->value))
            return true;
    return false;
}

static bool check_path(const Arguments *arguments, const char *path, const char *const *extensions, Error *error) {
    bool known = false;
    for (int i = 0; extensions[i]; i++)
        known = known || strcasecmp(file_extension(path), extensions[i]) == 0;
    if (!known)
        return FAIL(error, "-o %s: the extension chooses the format; %s", path,
                    suggest_word(file_extension(path), extensions).text);
    if (outputs_is_input(arguments, path))
        return FAIL(error, "-o %s: that would overwrite the input; choose another name", path);
    return file_check_writable(path, error);
}

bool outputs_check_paths(const Arguments *arguments, const char *const *extensions, Error *error) {
    bool ok = true;
    for (int i = 0; flags_nth(arguments, "-o", i); i++)
        ok = check_path(arguments, flags_nth(arguments, "-o", i), extensions, error) && ok;
    return ok;
}

bool outputs_check(const Arguments *arguments, Error *error) {
    const char *extensions[COUNT_OF(FORMATS) + 1] = {NULL};
    for (int f = 0; f < COUNT_OF(FORMATS); f++)
        extensions[f] = FORMATS[f].extension;
    return outputs_check_paths(arguments, extensions, error);
}

static bool write_file(const Result *result, const char *path, Error *error) {
    Buffer content = {0};
    int f = COUNT_OF(FORMATS) - 1;
    while (f > 0 && strcasecmp(file_extension(path), FORMATS[f].extension) != 0)
        f--;
    Phrase caveat = FORMATS[f].caveat ? FORMATS[f].caveat(&result->report) : (Phrase){""};
    if (*caveat.text)
        fprintf(stderr, "warning: %s: %s\n", printable(path).text, caveat.text);
    if (FORMATS[f].write)
        FORMATS[f].write(&result->report, &content);
    else
        buffer_append(&content, result->json.bytes, result->json.size);
    bool written = file_write(path, &content, error);
    if (written)
        fprintf(stderr, "The plan is in %s\n", printable(path).text);
    buffer_free(&content);
    return written;
}

/* The search may have taken all night, so its plan goes wherever there is room. */
static void rescue(const Result *result, bool printed, Error *error) {
    const char *folder = getenv("TMPDIR");
    Phrase path = phrase("%s/ampelago-plan-XXXXXX.json", folder ? folder : "/tmp");
    int descriptor = printed ? -1 : mkstemps(path.text, (int)strlen(".json"));
    if (descriptor >= 0)
        close(descriptor);
    if (descriptor >= 0 && write_file(result, path.text, error))
        return;
    if (!printed)
        fwrite(result->json.bytes, 1, result->json.size, stdout);
    error_add(error, "the plan is on standard output instead");
}

/* Returns whether every file was written. */
static bool show(const Arguments *arguments, const Result *result, bool print, Error *error) {
    const PlanReport *report = &result->report;
    bool as_json = print && wants_json(arguments), written = true;
    bool for_people = print && !as_json && !flags_value(arguments, "-o");
    summary_print(for_people ? stdout : stderr, report->problem, report->plan);
    summary_print_search(for_people ? stdout : stderr, report->search);
    for (int i = 0; flags_nth(arguments, "-o", i); i++)
        written = write_file(result, flags_nth(arguments, "-o", i), error) && written;
    if (as_json)
        fwrite(result->json.bytes, 1, result->json.size, stdout);
    else if (for_people)
        summary_print_routes(stdout, report->problem, report->plan);
    return written;
}

ExitCode outputs_deliver(const Arguments *arguments, const Problem *problem, Bytes plan_file, bool print,
                         Error *error) {
    Plan plan = {0};
    Arena arena = {0};
    Result result = {{problem, &plan, plan_parse_search(plan_file.bytes, &arena)}, plan_file};
    ExitCode code = EXIT_FAILED;
    if (!plan_parse_valid(plan_file.bytes, "the coordinator's plan", problem, &plan, error))
        error_add(error, "check that the coordinator runs the same version");
    else if (show(arguments, &result, print, error))
        code = plan.unassigned_count ? EXIT_PARTIAL : EXIT_DONE;
    else
        rescue(&result, print && wants_json(arguments), error);
    arena_free(&arena);
    plan_free(&plan);
    return code;
}

ExitCode outputs_convert(const Arguments *arguments, const PlanReport *report, Bytes file, Error *error) {
    return show(arguments, &(Result){*report, file}, true, error) ? EXIT_DONE : EXIT_FAILED;
}
