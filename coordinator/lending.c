/* The exchange with the islands of a divided job: parts go out and come back, and now and then the working plan is
 * offered as the job's best. */
#include <stdlib.h>

#include "coordinator/parts/errands.h"
#include "coordinator/state.h"

/* Between two offers of the working plan, each of which checks all of it. */
#define SHORTEST_PAUSE 0.2
#define PAUSE_A_CUSTOMER 2e-5
/* In lockstep the pause is counted in returned customers, as a share of all. */
#define LOCKSTEP_PAUSE 0.25

/* What an island is thought to do in a second, for as long as the first such second. */
#define GUESSED_RATE 5e4

static void begin(Job *job) {
    Tours none = {0};
    uint64_t seed = (uint64_t)job->record.settings.seed + scramble((uint64_t)job->parts);
    job->lending =
        (Lending){.division = division_new(job->network, job_has_plan(job) ? &job->elite.plans[0].tours : &none,
                                           job->width, seed),
                  .offered_at = job->record.seconds};
}

static void offer_plan(Job *job) {
    Lending *lending = &job->lending;
    Ledger *ledger = &lending->division->ledger;
    Tours tours = ledger_tours(ledger);
    Score score;
    job_take_plan(job, &tours, FROM_PARTS, &score);
    free(tours.items);
    for (const Unassigned *entry = job->best.unassigned; entry < job->best.unassigned + job->best.unassigned_count;
         entry++)
        if (entry->code != REASON_NO_ROOM && ledger->customers[entry->customer].route == NONE)
            ledger_write_off(ledger, entry->customer);
    lending->offered_at = job->record.seconds;
    lending->offered_customers = lending->division->returned_customers;
    lending->offered_absent = ledger->total.absent;
}

void lending_offer(Job *job) {
    if (job->lending.division && job->lending.division->returned_customers > job->lending.offered_customers)
        offer_plan(job);
}

void lending_end(Job *job) {
    lending_offer(job);
    division_free(job->lending.division);
    job->lending = (Lending){0};
}

/* A first plan, and the first that serves everyone, do not wait. */
static bool offer_is_due(const Job *job) {
    const Lending *lending = &job->lending;
    const Ledger *ledger = &lending->division->ledger;
    if (division_is_building(lending->division))
        return false;
    if (!job_has_plan(job) || (lending->offered_absent && !ledger->total.absent))
        return true;
    if (budget_is_lockstep(job->record.settings.budget))
        return (double)(lending->division->returned_customers - lending->offered_customers) >=
               LOCKSTEP_PAUSE * ledger->total.all;
    return job->record.seconds >= lending->offered_at + max(SHORTEST_PAUSE, PAUSE_A_CUSTOMER * ledger->total.all);
}

bool lending_take_report(Job *job, Seat *seat, const Message *report) {
    Violations violations = {0};
    Lending *lending = &job->lending;
    bool returned = seat->loan && seat->loan->part.number == report->report.part;
    bool searched = returned && seat->loan->part.errand.seconds > 0;
    bool valid = !returned || division_take_back(lending->division, seat->loan, &report->plan, &violations);
    int64_t before = seat->iterations;
    if (!valid)
        job_log_rejection(job, (int)(seat - job->seats), &violations);
    else
        job_confirm_time(job, seat, &report->report);
    if (!returned && seat->loan)
        division_recall(lending->division, seat->loan);
    seat->loan = NULL;
    seat->proven = seat->proven || (returned && valid);
    job->parts += returned;
    job_take_counts(seat, &report->report, valid);
    if (searched && valid) {
        lending->iterations += (double)(seat->iterations - before);
        lending->island_seconds += job->record.seconds - seat->lent_at;
    }
    int64_t limit = job->record.settings.budget.iterations;
    seat->finished = seat->finished || (limit && seat->iterations >= limit);
    seat->wants_part = !seat->finished;
    violations_free(&violations);
    return valid;
}

static Pace pace_of(const Job *job) {
    const Lending *lending = &job->lending;
    const Record *record = &job->record;
    Pace pace = {record->settings.budget,
                 record->seconds - record->renewed_at,
                 (double)job_iterations(job),
                 job->warm ? INFINITY : record->renewed_at,
                 job->width * (GUESSED_RATE + lending->iterations) / (1 + lending->island_seconds),
                 imax(1, lending->division->ledger.total.all),
                 job->width};
    pace.budget.seconds -= pace.budget.seconds > 0 ? record->renewed_at : 0;
    pace.budget.iterations *= job->width;
    return pace;
}

static void plan_errand(const Job *job, const Seat *seat, Loan *loan) {
    const Division *division = job->lending.division;
    Errand *errand = &loan->part.errand;
    if (division_is_hurried(division, loan))
        return;
    Pace pace = pace_of(job);
    errand_plan(errand, &pace, loan->part.excerpt.customers.count,
                network_fleet_matters(job->network) || division_lacks_vehicles(division) ||
                    loan_has_long_full_routes(loan, job->network));
    int64_t left = job->record.settings.budget.iterations - seat->iterations;
    errand->iterations = errand->iterations && left < errand->iterations ? left : errand->iterations;
}

void lending_send(Coordinator *coordinator, const Seat *seat) {
    if (seat->loan)
        coordinator_send(coordinator, &seat->worker->peer,
                         &(Message){.type = MESSAGE_PART,
                                    .task = seat->task,
                                    .round = seat->round,
                                    .part = seat->loan->part,
                                    .plan = seat->loan->tours});
}

bool lending_answer(Coordinator *coordinator, Job *job, Seat *seat) {
    if (job->halted || !seat->wants_part)
        return true;
    if (!job->lending.division)
        begin(job);
    if (!(seat->loan = division_lend(job->lending.division, job->width)))
        return false;
    seat->loan->part.number = ++coordinator->last_task;
    seat->lent_at = job->record.seconds;
    seat->wants_part = false;
    plan_errand(job, seat, seat->loan);
    lending_send(coordinator, seat);
    return true;
}

void lending_advance(Coordinator *coordinator, Job *job) {
    for (int i = 0; i < job->width && lending_answer(coordinator, job, &job->seats[i]); i++)
        continue;
    if (!job->lending.division)
        return;
    if (offer_is_due(job))
        lending_offer(job);
    if (division_is_spent(job->lending.division))
        course_finish(coordinator, job);
}
