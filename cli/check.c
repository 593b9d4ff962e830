#include "cli/commands.h"
#include "cli/inputs.h"
#include "cli/summary.h"
#include "common/formats/plan_file.h"

static void print_json(const Plan *plan, const Violations *violations) {
    Buffer out = {0};
    JsonWriter json = {.out = &out};
    json_open_object(&json, NULL, MANY_LINES);
    json_bool(&json, "valid", violations->count == 0);
    json_open_list(&json, "violations", MANY_LINES);
    for (int i = 0; i < violations->count; i++)
        json_text(&json, NULL, violations->messages[i]);
    json_close(&json);
    plan_write_totals(&plan->totals, &json);
    json_close(&json);
    fputs(out.bytes, stdout);
    buffer_free(&out);
}

static void print_verdict(const Problem *problem, const Plan *plan, const Violations *violations) {
    if (violations->count == 0) {
        puts("The plan is valid.");
        summary_print(stdout, problem, plan);
        return;
    }
    printf("The plan is not valid: %s.\n", format_count(violations->count, "violation").text);
    for (int i = 0; i < violations->count; i++)
        printf("  %s\n", violations->messages[i]);
}

ExitCode command_check(const Arguments *arguments, Error *error) {
    if (!expect_operands(arguments, 2, 2, "check PROBLEM PLAN", error))
        return EXIT_BAD_INPUT;
    Problem *problem = inputs_problem(arguments, flags_value(arguments, NULL), error);
    Plan plan = {0};
    Claims claims;
    ExitCode code = EXIT_BAD_INPUT;
    if (problem && plan_read(flags_nth(arguments, NULL, 1), problem, &plan, &claims, error)) {
        Violations violations = {0};
        plan_check(problem, &plan, &violations);
        plan_check_claims(&plan, &claims, &violations);
        if (wants_json(arguments))
            print_json(&plan, &violations);
        else
            print_verdict(problem, &plan, &violations);
        code = violations.count ? EXIT_FAILED : EXIT_DONE;
        violations_free(&violations);
    }
    plan_free(&plan);
    problem_free(problem);
    return code;
}
