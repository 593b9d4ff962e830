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

const Flag OUTPUT_FLAGS[] = {{"-o", "FILE", "write the plan as .json or .sol; may be repeated", true}, {0}};

typedef struct {
    const Problem *problem;
    const Plan *plan;
    Bytes json;
} Result;

static void render_json(const Result *result, const char *path, Buffer *out) {
    (void)path;
    buffer_append(out, result->json.bytes, result->json.size);
}

static void render_sol(const Result *result, const char *path, Buffer *out) {
    const char *lost = plan_sol_loses(result->problem, result->plan);
    if (lost)
        fprintf(stderr, "warning: %s: a .sol leaves out %s; write a .json to keep the whole plan\n",
                printable(path).text, lost);
    plan_write_sol(result->problem, result->plan, out);
}

static const struct {
    const char *extension;
    void (*render)(const Result *result, const char *path, Buffer *out);
} FORMATS[] = {{".json", render_json}, {".sol", render_sol}};

static bool check_path(const Arguments *arguments, const char *path, const char *const *extensions, Error *error) {
    bool known = false;
    for (int i = 0; extensions[i]; i++)
        known = known || strcasecmp(file_extension(path), extensions[i]) == 0;
    if (!known)
        return FAIL(error, "-o %s: the extension chooses the format; %s", path,
                    suggest_word(file_extension(path), extensions).text);
    for (int i = 0; flags_nth(arguments, NULL, i); i++)
        if (file_is_same(path, flags_nth(arguments, NULL, i)))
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
    for (int f = 0; f < COUNT_OF(FORMATS); f++)
        if (strcasecmp(file_extension(path), FORMATS[f].extension) == 0)
            FORMATS[f].render(result, path, &content);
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

static ExitCode deliver(const Arguments *arguments, const Result *result, bool print, Error *error) {
    bool to_files = flags_value(arguments, "-o"), as_json = print && wants_json(arguments), written = true;
    bool for_people = print && !as_json && !to_files;
    summary_print(for_people ? stdout : stderr, result->problem, result->plan);
    summary_print_search(for_people ? stdout : stderr, result->json.bytes);
    for (int i = 0; flags_nth(arguments, "-o", i); i++)
        written = write_file(result, flags_nth(arguments, "-o", i), error) && written;
    if (as_json)
        fwrite(result->json.bytes, 1, result->json.size, stdout);
    else if (for_people)
        summary_print_routes(stdout, result->problem, result->plan);
    if (!written)
        rescue(result, as_json, error);
    return !written ? EXIT_FAILED : result->plan->unassigned_count ? EXIT_PARTIAL : EXIT_DONE;
}

ExitCode outputs_deliver(const Arguments *arguments, const Problem *problem, Bytes plan_file, bool print,
                         Error *error) {
    Plan plan = {0};
    Claims claims;
    Violations violations = {0};
    ExitCode code = EXIT_FAILED;
    if (plan_parse_json(plan_file.bytes, "the coordinator's plan", problem, &plan, &claims, error) &&
        plan_check(problem, &plan, &violations))
        code = deliver(arguments, &(Result){problem, &plan, plan_file}, print, error);
    else if (violations.count)
        error_add(error, "the coordinator's plan is not valid: %s; check that it runs the same version",
                  violations.messages[0]);
    violations_free(&violations);
    plan_free(&plan);
    return code;
}
