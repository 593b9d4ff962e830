/* Plan files and .sol, as `check`, `--initial` and `report` take them. */
#include <stdlib.h>

#include "common/formats/plan_file.h"
#include "common/report/report.h"
#include "common/route/refit.h"
#include "tests/fuzz/readers.h"

FUZZ_SEEDS("@tests/fixtures/everything.plan.json", "Route #1: 1 2\nRoute #2: 4 3\nCost 5\n",
           "{\"routes\":[],\"search\":{\"seconds\":1,\"islands\":[{\"strategy\":\"s\"}],\"history\":[{\"island\":0}]}}")

static void refit_and_report(const Problem *problem, Plan *plan, const char *text) {
    Network *network = network_new(problem, DISTANCES_ON_DEMAND);
    Violations violations = {0};
    Arena arena = {0};
    Buffer out = {0};
    refit_plan(network, plan);
    if (!plan_check(problem, plan, &violations))
        abort();
    report_write_view(&(PlanReport){problem, plan, plan_parse_search(text, &arena)}, &out);
    buffer_free(&out);
    arena_free(&arena);
    network_free(network);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    static Problem *problem;
    problem = problem ? problem : fuzz_problem("tests/fixtures/everything.json");
    for (Reading reading = READ_STRICTLY; reading <= READ_LOOSELY; reading++) {
        Buffer text;
        Plan plan = {0};
        Claims claims;
        Violations violations = {0};
        if (fuzz_text(bytes, size, &text) &&
            plan_parse(text.bytes, "input", problem, reading, &plan, &claims, &(Error){0})) {
            if (reading == READ_LOOSELY)
                refit_and_report(problem, &plan, text.bytes);
            else if (plan_check(problem, &plan, &violations))
                plan_check_claims(&plan, &claims, &violations);
        }
        violations_free(&violations);
        plan_free(&plan);
        buffer_free(&text);
    }
    return 0;
}
