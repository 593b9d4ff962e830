#include <signal.h>

#include "cli/commands.h"
#include "cli/inputs.h"
#include "cli/local.h"
#include "cli/outputs.h"
#include "cli/progress.h"
#include "common/base/clock.h"
#include "common/base/machine.h"

/* The problem is not written out and read again: it waits in the cache, under the digest of this. */
static const char STAND_IN[] = "the problem of this process";

/* What the last reports, the check and the writing take. A customer costs more once the plan outgrows the caches. */
static double closing_seconds(const Problem *problem) {
    double customers = problem->customer_count;
    return 0.02 + 1.1e-5 * customers * (1 + customers / 2e6);
}

static ExitCode solve(LocalPool *pool, const Arguments *arguments, const Problem *problem, const Buffer *initial,
                      Settings settings, double began, int interrupt, Error *error) {
    Client *client = &pool->client;
    Buffer content = {0};
    buffer_puts(&content, STAND_IN);
    double deadline = INFINITY;
    if (settings.budget.seconds > 0) {
        deadline = began + settings.budget.seconds - closing_seconds(problem);
        settings.budget.seconds = max(0.001, floor((deadline - clock_now()) * 1000) / 1000);
    }
    Message job, status, plan;
    bool submitted = client_submit(client, &content, initial, &settings, &job, error);
    buffer_free(&content);
    if (!submitted)
        return client->failure;
    Progress progress = progress_begin(problem);
    ExitCode code = EXIT_FAILED;
    if (client_wait(client, job.status.id, (Onlooker){&progress, progress_show, interrupt, deadline}, &status, error)) {
        message_free(&status);
        if (client_ask(client, (Message){.type = MESSAGE_RESULT, .job = job.status.id}, MESSAGE_PLAN, &plan, error)) {
            code = outputs_deliver(arguments, problem, plan.content, true, error);
            message_free(&plan);
        }
    }
    message_free(&job);
    return code;
}

ExitCode command_solve(const Arguments *arguments, Error *error) {
    double began = clock_now();
    const char *path = flags_value(arguments, NULL);
    Arena arena = {0};
    Buffer initial = {0};
    Settings settings;
    ProblemCache *cache = problem_cache_new();
    const Problem *problem = NULL;
    ExitCode code = EXIT_BAD_INPUT;
    if (expect_operands(arguments, 1, 1, "solve PROBLEM", error) &&
        inputs_settings(arguments, &settings, &arena, error) && outputs_check(arguments, error) &&
        (problem = problem_cache_add(cache, problem_digest((Bytes){STAND_IN, sizeof STAND_IN - 1}),
                                     inputs_problem(arguments, path, error))) &&
        inputs_initial(arguments, problem, true, &initial, error)) {
        settings.islands = settings.islands ? settings.islands : imin(usable_cores(), MOST_ISLANDS);
        /* A reader of the progress that goes away must not cost the plan. */
        signal(SIGPIPE, SIG_IGN);
        int interrupt = stop_signals_open();
        LocalPool pool;
        code = local_open(&pool, cache, settings.islands, error)
                   ? solve(&pool, arguments, problem, &initial, settings, began, interrupt, error)
                   : EXIT_FAILED;
        local_close(&pool);
    }
    problem_cache_give_back(cache, problem);
    problem_cache_free(cache);
    buffer_free(&initial);
    arena_free(&arena);
    return code;
}
