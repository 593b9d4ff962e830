#include "cli/commands.h"
#include "cli/inputs.h"
#include "cli/outputs.h"
#include "common/base/file.h"
#include "common/formats/plan_file.h"
#include "common/route/diagnose.h"

/* A .sol, or a plan from elsewhere, may not say why customers are left out. */
static void find_reasons(const Problem *problem, Plan *plan) {
    bool lacking = false;
    for (int u = 0; u < plan->unassigned_count; u++)
        lacking = lacking || !*plan->unassigned[u].reason;
    if (!lacking)
        return;
    Network *network = network_new(problem, DISTANCES_ON_DEMAND);
    diagnose_plan_once(network, plan);
    network_free(network);
}

static ExitCode report(const Arguments *arguments, const Problem *problem, const char *path, Error *error) {
    Buffer text = {0}, file = {0};
    Arena arena = {0};
    Plan plan = {0};
    Claims claims;
    Violations violations = {0};
    ExitCode code = EXIT_BAD_INPUT;
    if (file_read_text(path, &text, error) &&
        plan_parse(text.bytes, path, problem, READ_STRICTLY, &plan, &claims, error)) {
        code = EXIT_FAILED;
        if (plan_check(problem, &plan, &violations)) {
            PlanReport whole = {problem, &plan, plan_parse_search(text.bytes, &arena)};
            find_reasons(problem, &plan);
            plan_write_json(problem, &plan, &whole.search, &file);
            code = outputs_convert(arguments, &whole, (Bytes){file.bytes, file.size}, error);
        }
    }
    for (int i = 0; i < violations.count && i < ERROR_MOST_LINES - 1; i++)
        error_add(error, "%s: %s", path, violations.messages[i]);
    if (violations.count)
        error_add(error, "the plan does not fit the problem; give the options that it was solved with, or mend it with "
                         "solve --initial");
    violations_free(&violations);
    plan_free(&plan);
    arena_free(&arena);
    buffer_free(&text);
    buffer_free(&file);
    return code;
}

ExitCode command_report(const Arguments *arguments, Error *error) {
    if (!expect_operands(arguments, 2, 2, "report PROBLEM PLAN -o FILE", error) || !outputs_check(arguments, error))
        return EXIT_BAD_INPUT;
    Problem *problem = inputs_problem(arguments, flags_value(arguments, NULL), error);
    ExitCode code = problem ? report(arguments, problem, flags_nth(arguments, NULL, 1), error) : EXIT_BAD_INPUT;
    problem_free(problem);
    return code;
}
