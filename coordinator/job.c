#include "coordinator/job.h"

#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

#include "common/base/text.h"
#include "common/formats/problem_file.h"
#include "common/route/diagnose.h"
#include "common/route/schedule.h"

static const char *keep_text(Job *job, const char *text) {
    return text ? arena_text(&job->texts, text, strlen(text)) : NULL;
}

static void keep_settings(Job *job, const Settings *settings) {
    job->settings = *settings;
    job->settings.cooperation = keep_text(job, settings->cooperation);
    job->settings.budget = budget_or_default(settings->budget);
    job->settings.strategies.items = arena_allocate(&job->texts, (size_t)settings->strategies.count, sizeof(char *));
    for (int i = 0; i < settings->strategies.count; i++)
        job->settings.strategies.items[i] = keep_text(job, settings->strategies.items[i]);
}

Job *job_new(long number, const Message *submit, Log log, Error *error) {
    Problem *problem = settings_check(&submit->settings, error)
                           ? problem_parse(submit->content.bytes, submit->content.size, "problem", error)
                           : NULL;
    if (!problem)
        return NULL;
    Job *job = allocate(1, sizeof *job);
    snprintf(job->id, sizeof job->id, "%ld", number);
    job->token = keep_text(job, submit->token);
    buffer_append(&job->content, submit->content.bytes, submit->content.size);
    job->digest = problem_digest(submit->content);
    job->problem = problem;
    job->network = network_new(problem, DISTANCES_ON_DEMAND);
    job->log = log;
    job->halted_at = -1;
    keep_settings(job, &submit->settings);
    return job;
}

static void free_search(Job *job) {
    for (int i = 0; i < job->seat_count; i++) {
        message_free(&job->seats[i].waiting);
        tours_free(&job->seats[i].answer);
    }
    pool_free(&job->pool);
    merge_free(&job->merge);
    tours_free(&job->merged);
}

void job_free(Job *job) {
    if (!job)
        return;
    free_search(job);
    for (int i = 0; i < job->seat_count; i++) {
        free(job->seats[i].tallies);
        free(job->seats[i].earlier_tallies);
    }
    portfolio_free(&job->portfolio);
    elite_free(&job->elite);
    plan_free(&job->best);
    network_free(job->network);
    problem_free(job->problem);
    buffer_free(&job->content);
    arena_free(&job->texts);
    free(job->seats);
    free(job->reasons);
    free(job->merges);
    free(job->milestones);
    free(job);
}

void job_seat_islands(Job *job, int count) {
    portfolio_init(&job->portfolio, job->settings.strategies, job->problem);
    job->seats = allocate((size_t)count, sizeof *job->seats);
    job->seat_count = count;
    for (int i = 0; i < count; i++) {
        Seat *seat = &job->seats[i];
        seat->contender = seat->first_contender = portfolio_first(&job->portfolio, i);
        seat->tallies = allocate((size_t)OPERATOR_COUNT, sizeof(Tally));
        seat->earlier_tallies = allocate((size_t)OPERATOR_COUNT, sizeof(Tally));
    }
}

int64_t job_iterations(const Job *job) {
    int64_t iterations = 0;
    for (int i = 0; i < job->seat_count; i++)
        iterations += job->seats[i].iterations;
    return iterations;
}

/* A long history keeps every other entry, which keeps its shape. */
static void add_milestone(Job *job, int origin) {
    if (job->milestone_count == MOST_MILESTONES) {
        job->milestone_count /= 2;
        for (int i = 0; i < job->milestone_count; i++)
            job->milestones[i] = job->milestones[i + i];
    }
    *APPEND(job->milestones, job->milestone_count) = (Milestone){job->seconds, origin, job->best.totals.score};
}

/* Takes over the plan. */
static void keep_best(Job *job, Plan *plan, int origin) {
    if (plan->unassigned_count) {
        job->reasons = job->reasons ? job->reasons : diagnose_customers(job->network);
        diagnose_plan(job->problem, job->reasons, plan);
    }
    plan_free(&job->best);
    job->best = *plan;
    *plan = (Plan){0};
    job->improved_at = job->seconds;
    add_milestone(job, origin);
    if (origin >= 0) {
        job->seats[origin].best_plans++;
        job->seats[origin].contribution++;
    }
}

bool job_take_plan(Job *job, const Tours *tours, int origin, Score *score) {
    Violations violations = {0};
    Plan plan = {0};
    for (int t = 0; t < tours->count && !violations.count; t++) {
        if (t >= job->problem->customer_count || !tour_is_well_formed(job->network, &tours->items[t]))
            violations_add(&violations, "route %d is no route of this problem", t + 1);
    }
    if (!violations.count)
        schedule_plan(job->network, tours, &plan);
    bool valid = !violations.count && plan_check(job->problem, &plan, &violations);
    if (valid) {
        *score = plan.totals.score;
        if (!job_has_plan(job) || score_compare(job->problem->objective, score, &job->best.totals.score) < 0)
            keep_best(job, &plan, origin);
        elite_offer(&job->elite, job->network, tours, *score, origin);
    } else {
        log_line(job->log, LEVEL_WARNING, "job %s: rejected a plan from %s: %s", job->id,
                 origin < 0 ? "the merge" : job->seats[origin].worker_name, violations.messages[0]);
    }
    violations_free(&violations);
    plan_free(&plan);
    return valid;
}

static uint64_t hash_tours(const Tours *tours) {
    uint64_t hash = 1;
    for (const Tour *tour = tours->items; tours->count && tour < tours->items + tours->count; tour++) {
        hash = XXH3_64bits_withSeed(tour->sites, (size_t)tour->size * sizeof(int), hash);
        hash = XXH3_64bits_withSeed(&tour->departure, sizeof tour->departure, hash);
    }
    return hash;
}

/* Whatever a worker claims, sums over all islands and tasks stay far from overflow. */
static int64_t add_count(int64_t earlier, int64_t reported) {
    return reported < MOST_EXACT_INTEGER - earlier ? earlier + reported : MOST_EXACT_INTEGER;
}

static void take_counts(Seat *seat, const Report *report) {
    seat->iterations = add_count(seat->earlier_iterations, report->iterations);
    seat->adoptions = add_count(seat->earlier_adoptions, report->adoptions);
    for (int i = 0; i < report->operators.count; i++) {
        const OperatorCounts *counts = &report->operators.items[i];
        const OperatorInfo *info = operator_find(counts->name);
        if (!info)
            continue;
        Tally earlier = seat->earlier_tallies[info - OPERATORS];
        seat->tallies[info - OPERATORS] =
            (Tally){add_count(earlier.calls, counts->calls), add_count(earlier.work, counts->work),
                    add_count(earlier.gains, counts->gains)};
    }
}

void job_take_report(Job *job, Seat *seat, const Message *report) {
    int origin = (int)(seat - job->seats);
    uint64_t hash = hash_tours(&report->plan);
    if (hash != seat->plan_hash) {
        bool valid = job_take_plan(job, &report->plan, origin, &seat->score);
        seat->plan_hash = hash;
        seat->has_score = seat->has_score || valid;
        seat->rejected_plans += !valid;
    }
    const Tours *routes = &report->report.routes;
    for (int i = 0; i < routes->count && i < report->report.worths.count; i++)
        seat->routes += pool_offer(&job->pool, job->network, &routes->items[i], report->report.worths.items[i], origin);
    take_counts(seat, &report->report);
    job->reports++;
    seat->round = report->report.round;
    seat->finished = report->report.final;
}

void job_end(Job *job, JobState state) {
    Score score;
    if (!job_has_plan(job))
        job_take_plan(job, &(Tours){0}, FROM_NOWHERE, &score);
    job->state = state;
    job->merge_state = MERGE_IDLE;
    free_search(job);
}

JobStatus job_status(const Job *job) {
    int islands = 0;
    for (int i = 0; i < job->seat_count; i++)
        islands += job->seats[i].task != 0;
    return (JobStatus){.id = job->id,
                       .name = job->problem->name,
                       .state = JOB_STATE_NAMES[job->state],
                       .has_plan = job_has_plan(job),
                       .totals = job->best.totals.score,
                       .seconds = job->seconds,
                       .iterations = job_iterations(job),
                       .islands = islands};
}
