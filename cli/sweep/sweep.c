#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "cli/commands.h"
#include "cli/inputs.h"
#include "cli/local.h"
#include "cli/outputs.h"
#include "cli/progress.h"
#include "cli/summary.h"
#include "cli/sweep/outcome.h"
#include "common/base/file.h"
#include "common/base/machine.h"
#include "common/formats/plan_file.h"
#include "common/model/slips.h"

typedef struct {
    const Arguments *arguments;
    Settings settings;
    Grid grid;
    Problem *base;
    Client *client;
    int interrupt; /* a descriptor, or -1 */
    Phrase jobs[MOST_RUNS];
    RunOutcome outcomes[MOST_RUNS];
} Sweep;

static bool read_axes(Sweep *sweep, Error *error) {
    bool ok = true;
    for (int i = 0; flags_nth(sweep->arguments, "--vary", i); i++)
        ok = grid_add_axis(&sweep->grid, flags_nth(sweep->arguments, "--vary", i), error) && ok;
    return ok && (sweep->grid.axis_count ||
                  FAIL(error, "nothing to vary; add an option like --vary vehicles.battery.capacity=30,40,50"));
}

static void warn_of_idle_axes(const Grid *grid, const int64_t *digests) {
    for (int a = 0; a < grid->axis_count; a++) {
        bool matters = grid->axes[a].count == 1;
        for (int run = 0; run < grid_runs(grid) && !matters; run++)
            for (int other = 0; other < run && !matters; other++)
                matters = digests[run] != digests[other] && grid_are_neighbours(grid, run, other) &&
                          grid_value(grid, run, a) != grid_value(grid, other, a);
        if (!matters)
            fprintf(stderr, "warning: --vary %s: all its values give the same problem\n",
                    printable(grid->axes[a].key).text);
    }
}

/* Every run's problem is made before any is solved, so that a mistake in the last does not show in the morning. */
static bool check_runs(Sweep *sweep, Error *error) {
    int64_t digests[MOST_RUNS] = {0};
    Error told = {0};
    slips_find(sweep->base, &told);
    for (int run = 0; run < grid_runs(&sweep->grid) && !error->count; run++) {
        Buffer file, start = {0};
        Error warnings = {0};
        Problem *problem = grid_problem(&sweep->grid, run, &file, error);
        digests[run] = problem_digest((Bytes){file.bytes, file.size});
        if (problem)
            slips_find(problem, &warnings);
        if (warnings.count && !strstr(told.text, warnings.text)) {
            error_print(phrase("warning: --vary %s: ", grid_label(&sweep->grid, run).text).text, &warnings);
            told = warnings;
        }
        if (problem && run == 0)
            inputs_initial(sweep->arguments, problem, false, &start, error);
        problem_free(problem);
        buffer_free(&file);
        buffer_free(&start);
    }
    if (!error->count)
        warn_of_idle_axes(&sweep->grid, digests);
    return !error->count;
}

/* Unlike a solve, a sweep writes nothing that could stand in for its initial plan. */
static bool spares_inputs(const Sweep *sweep, const char *path, Error *error) {
    const char *initial = flags_value(sweep->arguments, "--initial");
    bool is_input = outputs_is_input(sweep->arguments, path) || (initial && file_is_same(path, initial));
    for (const Axis *axis = sweep->grid.axes; axis < sweep->grid.axes + sweep->grid.axis_count; axis++)
        for (const Value *value = axis->values; value < axis->values + axis->count; value++)
            is_input = is_input || (*value->text == '@' && file_is_same(path, value->text + 1));
    return !is_input || FAIL(error, "%s: that would overwrite the input; choose another name or folder", path);
}

static bool check_outputs(const Sweep *sweep, Error *error) {
    const char *folder = flags_value(sweep->arguments, "--plans");
    bool ok = outputs_check_paths(sweep->arguments, WORDS(".csv", ".json", ".html"), error);
    for (int i = 0; ok && flags_nth(sweep->arguments, "-o", i); i++)
        ok = spares_inputs(sweep, flags_nth(sweep->arguments, "-o", i), error);
    for (int run = 0; ok && folder && run < grid_runs(&sweep->grid); run++)
        ok = spares_inputs(sweep, outcome_path(folder, run, "problem").text, error) &&
             spares_inputs(sweep, outcome_path(folder, run, "plan").text, error);
    return ok;
}

static bool prepare(Sweep *sweep, Error *error) {
    const Arguments *arguments = sweep->arguments;
    const char *folder = flags_value(arguments, "--plans");
    if (!expect_operands(arguments, 1, 1, "sweep PROBLEM --vary KEY=VALUES", error) ||
        !inputs_settings(arguments, &sweep->settings, &sweep->grid.arena, error) || !read_axes(sweep, error) ||
        !check_outputs(sweep, error) || !(sweep->base = inputs_problem(arguments, flags_value(arguments, NULL), error)))
        return false;
    grid_set_problem(&sweep->grid, sweep->base);
    if (!check_runs(sweep, error))
        return false;
    if (folder && mkdir(folder, 0777) != 0 && errno != EEXIST)
        return FAIL(error, "--plans %s: cannot make the folder: %s; check the path", folder, strerror(errno));
    return !folder || file_check_writable(outcome_path(folder, 0, "plan").text, error);
}

static bool submit(Sweep *sweep, int run, Error *error) {
    Buffer file, start = {0};
    Message reply;
    Problem *problem = grid_problem(&sweep->grid, run, &file, error);
    bool submitted = problem && inputs_initial(sweep->arguments, problem, false, &start, error) &&
                     client_submit(sweep->client, &file, &start, &sweep->settings, &reply, error);
    if (submitted) {
        sweep->jobs[run] = printable(reply.status.id);
        message_free(&reply);
    }
    problem_free(problem);
    buffer_free(&file);
    buffer_free(&start);
    return submitted;
}

static bool fetch_plan(Sweep *sweep, int run, const Problem *problem, Error *error) {
    RunOutcome *outcome = &sweep->outcomes[run];
    Message reply;
    Plan plan = {0};
    if (!client_ask(sweep->client, (Message){.type = MESSAGE_RESULT, .job = sweep->jobs[run].text}, MESSAGE_PLAN,
                    &reply, error))
        return false;
    bool valid = plan_parse_valid(reply.content.bytes, "the coordinator's plan", problem, &plan, error);
    if (valid) {
        buffer_append(&outcome->plan, reply.content.bytes, reply.content.size);
        outcome->totals = plan.totals;
        outcome->topics = report_topics(problem);
        fprintf(stderr, "%d of %d, %s: %s\n", run + 1, grid_runs(&sweep->grid), grid_label(&sweep->grid, run).text,
                summary_score(problem, &plan.totals.score).text);
    }
    plan_free(&plan);
    message_free(&reply);
    return valid;
}

static bool collect(Sweep *sweep, int run, Error *error) {
    Buffer file;
    Problem *problem = grid_problem(&sweep->grid, run, &file, error);
    buffer_free(&file);
    Progress progress = progress_begin(problem);
    Message status;
    bool ended =
        problem && client_wait(sweep->client, sweep->jobs[run].text,
                               (Onlooker){&progress, progress_show, sweep->interrupt, INFINITY}, &status, error);
    bool collected =
        ended && client_outcome(&status.status, error) != EXIT_FAILED && fetch_plan(sweep, run, problem, error);
    if (ended)
        message_free(&status);
    problem_free(problem);
    return collected;
}

/* One run after another, each on all the islands. */
static void run_here(Sweep *sweep, Error *error) {
    ProblemCache *cache = problem_cache_new();
    LocalPool pool;
    int runs = grid_runs(&sweep->grid);
    sweep->settings.islands = sweep->settings.islands ? sweep->settings.islands : imin(usable_cores(), MOST_ISLANDS);
    sweep->interrupt = stop_signals_open();
    sweep->client = &pool.client;
    bool ok = local_open(&pool, cache, sweep->settings.islands, error);
    for (int run = 0; ok && run < runs; run++) {
        Message reply;
        ok = submit(sweep, run, error) && collect(sweep, run, error) &&
             client_ask(&pool.client, (Message){.type = MESSAGE_FORGET, .job = sweep->jobs[run].text}, MESSAGE_JOB,
                        &reply, error);
        if (ok)
            message_free(&reply);
        if (ok && poll(&(struct pollfd){sweep->interrupt, POLLIN}, 1, 0) > 0)
            ok = FAIL(error, "stopped in run %d of %d, which so had less time; the runs so far are compared", run + 1,
                      runs);
    }
    local_close(&pool);
    problem_cache_free(cache);
    sweep->client = NULL;
}

/* All runs at once, sharing the pool like any jobs. */
static ExitCode run_on_pool(Sweep *sweep, Error *error) {
    Client client;
    int submitted = 0;
    sweep->client = &client;
    bool opened = client_open(&client, sweep->arguments, error);
    while (opened && submitted < grid_runs(&sweep->grid) && submit(sweep, submitted, error))
        submitted++;
    ExitCode failure = submitted ? EXIT_FAILED : client.failure;
    if (submitted)
        fprintf(stderr, "The runs are jobs %s to %s\n", sweep->jobs[0].text, sweep->jobs[submitted - 1].text);
    for (int run = 0; run < submitted && !client.is_cut_off; run++)
        collect(sweep, run, error);
    client_close(&client);
    sweep->client = NULL;
    return failure;
}

static ExitCode run_all(Sweep *sweep, Error *error) {
    ExitCode failure = EXIT_FAILED;
    signal(SIGPIPE, SIG_IGN);
    if (flags_value(sweep->arguments, "--pool") || flags_value(sweep->arguments, "--coordinator") ||
        flags_value(sweep->arguments, "--key"))
        failure = run_on_pool(sweep, error);
    else
        run_here(sweep, error);
    bool any = false;
    for (int run = 0; run < grid_runs(&sweep->grid); run++)
        any = any || sweep->outcomes[run].plan.size;
    outcomes_exchange(&sweep->grid, sweep->outcomes);
    if (any)
        outcomes_deliver(sweep->arguments, &sweep->grid, sweep->base, sweep->outcomes, error);
    return error->count ? failure : EXIT_DONE;
}

ExitCode command_sweep(const Arguments *arguments, Error *error) {
    Sweep *sweep = allocate(1, sizeof *sweep);
    sweep->arguments = arguments;
    sweep->interrupt = -1;
    ExitCode code = prepare(sweep, error) ? run_all(sweep, error) : EXIT_BAD_INPUT;
    for (int run = 0; run < MOST_RUNS; run++)
        buffer_free(&sweep->outcomes[run].plan);
    problem_free(sweep->base);
    arena_free(&sweep->grid.arena);
    free(sweep);
    return code;
}
