#include "coordinator/job.h"

#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

#include "common/base/text.h"
#include "common/route/refit.h"
#include "common/route/schedule.h"

/* In customers. Between the two, a job is divided if its islands cooperate fully, and are few enough to get parts. */
enum { ALWAYS_WHOLE = 700, MOST_WHOLE = 2400, CUSTOMERS_AN_ISLAND = 100 };

void job_wake(Job *job, const Problem *problem) {
    job->problem = problem;
    job->network = network_new(problem, DISTANCES_ON_DEMAND);
    job->confirmed = job->record.seconds;
    portfolio_init(&job->portfolio, job->record.settings.strategies, problem, false);
}

bool job_should_divide(const Job *job, int islands) {
    int customers = job->problem->customer_count;
    return customers > MOST_WHOLE || (customers > ALWAYS_WHOLE && customers >= CUSTOMERS_AN_ISLAND * islands &&
                                      settings_cooperation(&job->record.settings) == COOPERATION_FULL);
}

void job_set_divided(Job *job, bool divided) {
    if (divided == job->divided)
        return;
    job->divided = divided;
    portfolio_free(&job->portfolio);
    portfolio_init(&job->portfolio, job->record.settings.strategies, job->problem, divided);
    for (int i = 0; i < job->seat_count; i++)
        job->seats[i].contender = job->seats[i].first_contender = portfolio_first(&job->portfolio, i);
}

static void recall_part(Job *job, Seat *seat) {
    if (seat->loan)
        division_recall(job->lending.division, seat->loan);
    seat->loan = NULL;
    seat->wants_part = false;
}

static void free_search(Job *job) {
    for (int i = 0; i < job->seat_count; i++) {
        message_free(&job->seats[i].waiting);
        tours_free(&job->seats[i].answer);
        recall_part(job, &job->seats[i]);
    }
    division_free(job->lending.division);
    job->lending = (Lending){0};
    pool_free(&job->pool);
    merge_free(&job->merge);
    tours_free(&job->merged);
}

void job_shelve(Job *job) {
    free_search(job);
    for (int i = 0; i < job->seat_count; i++) {
        free(job->seats[i].tallies);
        free(job->seats[i].earlier_tallies);
    }
    portfolio_free(&job->portfolio);
    elite_free(&job->elite);
    plan_free(&job->best);
    network_free(job->network);
    problem_cache_give_back(job->cache, job->problem);
    diagnosis_free(&job->diagnosis);
    free(job->seats);
    free(job->merges);
    free(job->milestones);
    free(job->refusers);
    *job = (Job){.record = job->record, .log = job->log, .cache = job->cache};
}

void job_free(Job *job) {
    if (!job)
        return;
    job_shelve(job);
    arena_free(&job->record.texts);
    free(job);
}

void job_note(Job *job, News news) {
    if (job_is_awake(job) && news > job->news)
        job->news = news;
}

bool job_is_refused_by(const Job *job, int64_t serial) {
    for (int i = 0; i < job->refuser_count; i++)
        if (job->refusers[i] == serial)
            return true;
    return false;
}

int job_count_seats(const Job *job, bool (*test)(const Seat *)) {
    int count = 0;
    for (int i = 0; i < job->width; i++)
        count += test(&job->seats[i]);
    return count;
}

void job_vacate_seat(Job *job, Seat *seat) {
    recall_part(job, seat);
    seat->worker = NULL;
    seat->task = 0;
    seat->struck = seat->proven = false;
    seat->faults = 0;
    seat->earlier_iterations = seat->iterations;
    seat->earlier_adoptions = seat->adoptions;
    memcpy(seat->earlier_tallies, seat->tallies, (size_t)OPERATOR_COUNT * sizeof(Tally));
    message_free(&seat->waiting);
    seat->waiting.task = 0;
}

void job_add_seats(Job *job, int count) {
    for (int i = job->seat_count; i < count; i++) {
        Seat *seat = APPEND(job->seats, job->seat_count);
        seat->contender = seat->first_contender = portfolio_first(&job->portfolio, i);
        seat->tallies = allocate((size_t)OPERATOR_COUNT, sizeof(Tally));
        seat->earlier_tallies = allocate((size_t)OPERATOR_COUNT, sizeof(Tally));
    }
}

int64_t job_iterations(const Job *job) {
    int64_t iterations = 0;
    for (int i = 0; i < job->seat_count; i++)
        iterations = count_sum(iterations, job->seats[i].iterations);
    return iterations;
}

/* A long history keeps every other entry, which keeps its shape. */
static void add_milestone(Job *job, int origin) {
    if (job->milestone_count == MOST_MILESTONES) {
        job->milestone_count /= 2;
        for (int i = 0; i < job->milestone_count; i++)
            job->milestones[i] = job->milestones[i + i];
    }
    *APPEND(job->milestones, job->milestone_count) =
        (Milestone){job->record.seconds, origin, job->best.totals.score, job->parts};
}

/* Takes over the plan. */
static void keep_best(Job *job, Plan *plan, int origin) {
    if (plan->unassigned_count)
        diagnose_plan(job->network, &job->diagnosis, plan);
    plan_free(&job->best);
    job->best = *plan;
    *plan = (Plan){0};
    job->improved_at = job->confirmed = job->record.seconds;
    job_note(job, NEWS_PLAN);
    add_milestone(job, origin);
    if (origin >= 0) {
        job->seats[origin].best_plans++;
        job->seats[origin].contribution++;
    }
}

void job_log_rejection(const Job *job, int origin, const Violations *violations) {
    const char *worker = origin >= 0 ? job->seats[origin].worker_name : NULL;
    log_line(log_about(job_log(job), NULL, worker), LEVEL_WARNING, "rejected a plan from %s: %s",
             worker                 ? worker
             : origin == FROM_MERGE ? "the merge"
             : origin == FROM_PARTS ? "the parts"
                                    : "a former task",
             violations->messages[0]);
}

/* Parts come back with settled departures. A divided job has no use for a second plan. */
bool job_take_plan(Job *job, const Tours *tours, int origin, Score *score) {
    Violations violations = {0};
    Plan plan = {0};
    bool valid = schedule_checked(
        job->network, tours, origin == FROM_PARTS ? DEPARTURES_AS_GIVEN : DEPARTURES_TO_SETTLE, &plan, &violations);
    if (valid) {
        *score = plan.totals.score;
        bool best = !job_has_plan(job) || score_compare(job->problem->objective, score, &job->best.totals.score) < 0;
        if (best)
            keep_best(job, &plan, origin);
        if (best && job->divided)
            elite_free(&job->elite);
        if (best || !job->divided)
            elite_offer(&job->elite, job->network, tours, *score, origin);
    } else {
        job_log_rejection(job, origin, &violations);
    }
    violations_free(&violations);
    plan_free(&plan);
    return valid;
}

/* The plan's own amounts to charge can be better than those that its tours get. */
void job_take_initial(Job *job, Plan *plan) {
    Tours tours = refit_tours(job->network, plan);
    Score score;
    job->warm = tours.count && job_take_plan(job, &tours, FROM_INITIAL, &score);
    if (job->warm && score_compare(job->problem->objective, &plan->totals.score, &score) < 0)
        keep_best(job, plan, FROM_INITIAL);
    tours_free(&tours);
}

static uint64_t hash_tours(const Tours *tours) {
    uint64_t hash = 1;
    for (const Tour *tour = tours->items; tours->count && tour < tours->items + tours->count; tour++) {
        hash = XXH3_64bits_withSeed(tour->sites, (size_t)tour->size * sizeof(int), hash);
        hash = XXH3_64bits_withSeed(&tour->departure, sizeof tour->departure, hash);
    }
    return hash;
}

void job_take_counts(Seat *seat, const Report *report, bool valid) {
    seat->faults += !valid;
    seat->rejected_plans += !valid;
    seat->round = report->round;
    seat->finished = report->final;
    seat->iterations = count_sum(seat->earlier_iterations, report->iterations);
    seat->adoptions = count_sum(seat->earlier_adoptions, report->adoptions);
    operator_tallies(report->operators, seat->earlier_tallies, seat->tallies);
}

/* An island searches on while its coordinator is down, and that time counts too. */
void job_confirm_time(Job *job, const Seat *seat, const Report *report) {
    double limit = job->record.settings.budget.seconds, searched = seat->began + report->seconds;
    job->record.seconds = max(job->record.seconds, min(searched, limit > 0 ? limit : MOST_SECONDS));
    job->confirmed = job->record.seconds;
    job_note(job, NEWS_COUNTS);
}

bool job_take_report(Job *job, Seat *seat, const Message *report) {
    int origin = (int)(seat - job->seats);
    uint64_t hash = hash_tours(&report->plan);
    double seconds = job->record.seconds, confirmed = job->confirmed;
    job_confirm_time(job, seat, &report->report);
    bool valid = hash == seat->plan_hash || job_take_plan(job, &report->plan, origin, &seat->score);
    job->record.seconds = valid ? job->record.seconds : seconds;
    job->confirmed = valid ? job->confirmed : confirmed;
    seat->proven = seat->proven || valid;
    seat->plan_hash = valid ? hash : 0;
    seat->has_score = seat->has_score || valid;
    const Tours *routes = &report->report.routes;
    for (int i = 0; i < routes->count && i < report->report.worths.count; i++)
        seat->routes += pool_offer(&job->pool, job->network, &routes->items[i], report->report.worths.items[i], origin);
    job_take_counts(seat, &report->report, valid);
    job->reports++;
    return valid;
}

void job_end(Job *job, JobState state, const char *reason) {
    Score score;
    if (state == JOB_DONE && !job_has_plan(job))
        job_take_plan(job, &(Tours){0}, FROM_NOWHERE, &score);
    job->record.state = state;
    job->record.reason = arena_copy(&job->record.texts, reason);
    job->record.extension = 0;
    job->share = 0;
    free_search(job);
}

JobState job_saved_state(const Job *job) { return job_is_over(job) && job->news ? JOB_RUNNING : job->record.state; }

JobStatus job_status(const Job *job, const char *trouble) {
    const Record *record = &job->record;
    return (JobStatus){.id = record->id,
                       .name = record->name,
                       .state = JOB_STATE_NAMES[job_saved_state(job)],
                       .reason = job->news && *trouble ? trouble : record->reason,
                       .priority = record->settings.priority,
                       .submitted = record->submitted,
                       .has_plan = record->has_plan,
                       .totals = record->totals,
                       .seconds = record->seconds,
                       .time = record_time(record),
                       .iterations = job_is_awake(job) ? job_iterations(job) : record->iterations,
                       .islands = job_count_seats(job, seat_has_worker)};
}
