#include "coordinator/storage/archive.h"

#include <stdlib.h>
#include <string.h>

#include "common/formats/plan_file.h"
#include "common/formats/problem_file.h"
#include "coordinator/cooperation/account.h"
#include "coordinator/cooperation/offers.h"
#include "coordinator/storage/layout.h"

static Bytes bytes_of(const Buffer *buffer) { return (Bytes){buffer->bytes, buffer->size}; }

void archive_add(Store *store, Record *record, const Message *submit) {
    Buffer encoded = {0};
    wire_encode(NULL, RECORD_FIELDS, record, &encoded);
    record_set_number(record, store_add_job(store, bytes_of(&encoded)));
    store_write_blob(store, record->number, BLOB_PROBLEM, submit->content);
    if (submit->initial.size)
        store_write_blob(store, record->number, BLOB_INITIAL, submit->initial);
    buffer_free(&encoded);
}

void archive_write_record(Store *store, const Record *record) {
    Buffer encoded = {0};
    wire_encode(NULL, RECORD_FIELDS, record, &encoded);
    store_write_record(store, record->number, bytes_of(&encoded));
    buffer_free(&encoded);
}

static void write_blob(Store *store, const Job *job, Blob blob, const WireField *fields, const void *content) {
    Buffer encoded = {0};
    wire_encode(NULL, fields, content, &encoded);
    store_write_blob(store, job->record.number, blob, bytes_of(&encoded));
    buffer_free(&encoded);
}

static OperatorCountList name_tallies(const Tally *tallies, Arena *arena) {
    OperatorCountList list = {arena_allocate(arena, (size_t)OPERATOR_COUNT, sizeof(OperatorCounts))};
    list.count = operator_counts(tallies, list.items);
    return list;
}

static void write_search(Store *store, const Job *job) {
    const Cooperation *cooperation = &job->cooperation;
    Arena arena = {0};
    int count = job_island_count(job);
    SavedSearch search = {*cooperation, arena_allocate(&arena, (size_t)count, sizeof(SavedIsland)), count};
    for (int i = 0; i < count; i++) {
        const IslandState *state = &cooperation->islands[i];
        search.islands[i] = (SavedIsland){job->tasks[i],
                                          *state,
                                          cooperation->portfolio.contenders[state->strategy].name,
                                          cooperation->portfolio.contenders[state->first_strategy].name,
                                          state->worker,
                                          name_tallies(state->counts.tallies, &arena),
                                          name_tallies(state->earlier.tallies, &arena)};
    }
    write_blob(store, job, BLOB_SEARCH, SEARCH_FIELDS, &search);
    arena_free(&arena);
}

static void write_population(Store *store, const Job *job) {
    Individuals ranked = population_ranked(&job->cooperation.population);
    SavedPlans plans = {allocate((size_t)ranked.count, sizeof(SavedPlan)), ranked.count};
    for (int i = 0; i < plans.count; i++)
        plans.items[i] = (SavedPlan){working_plan_tours(&ranked.items[i]->plan), ranked.items[i]->origin};
    write_blob(store, job, BLOB_POPULATION, PLANS_FIELDS, &plans);
    for (int i = 0; i < plans.count; i++)
        free(plans.items[i].tours.items);
    free(plans.items);
    free(ranked.items);
}

static void take_results(Record *record, const Job *job) {
    record->has_plan = job_has_plan(job);
    record->totals = *best_score(&job->cooperation.best);
    record->iterations = cooperation_iterations(&job->cooperation);
}

void archive_write_job(Store *store, const Job *job, Bulk bulk) {
    const Cooperation *cooperation = &job->cooperation;
    Record record = job->record;
    take_results(&record, job);
    record.seconds = job_is_over(job) ? record.seconds : job_confirmed(job);
    if (job_count_tasks(job, task_is_assigned))
        record.state = JOB_RUNNING; /* also while it waits for its workers after a restart */
    archive_write_record(store, &record);
    write_search(store, job);
    if (cooperation->best.serial != job->saved.best)
        write_blob(store, job, BLOB_BEST, PLANS_FIELDS,
                   &(SavedPlans){&(SavedPlan){cooperation->best.tours, cooperation->best.origin}, 1});
    if (bulk.population)
        write_population(store, job);
    if (bulk.routes)
        write_blob(store, job, BLOB_ROUTES, ROUTES_FIELDS,
                   &(SavedRoutes){cooperation->routes.routes, cooperation->routes.count});
    if (job_is_over(job) && job_has_plan(job)) {
        Buffer plan = {0};
        account_write_plan(cooperation, &plan);
        store_write_blob(store, record.number, BLOB_PLAN, bytes_of(&plan));
        buffer_free(&plan);
    }
}

void archive_confirm(Job *job, Bulk bulk) {
    take_results(&job->record, job);
    job->news = NEWS_NONE;
    job->saved.best = job->cooperation.best.serial;
    if (bulk.population) {
        job->saved.population = job->cooperation.population.changes;
        job->saved.population_at = job->record.seconds;
    }
    if (bulk.routes)
        job->saved.routes_at = job->record.seconds;
}

/* Nothing reads as a map without keys. */
static bool decode(Bytes bytes, const WireField *fields, void *content, Arena *arena, Error *error) {
    WireMap *map = bytes.size ? wire_parse(bytes.bytes, bytes.size, INT_MAX, error) : NULL;
    bool ok = !bytes.size || (map && wire_read(map, fields, content, arena, error));
    wire_free(map);
    return ok;
}

bool archive_read_record(int64_t number, Bytes bytes, Record *record, Error *error) {
    *record = (Record){0};
    record_set_number(record, number);
    return decode(bytes, RECORD_FIELDS, record, &record->texts, error) &&
           ((record->name && record->state < JOB_STATES) || FAIL(error, "it has no name, or an unknown state"));
}

static bool read_blob(Store *store, const Job *job, Blob blob, const WireField *fields, void *content, Arena *arena,
                      Error *error) {
    Buffer encoded = {0};
    bool ok = store_read_blob(store, job->record.number, blob, &encoded, error) &&
              decode(bytes_of(&encoded), fields, content, arena, error);
    buffer_free(&encoded);
    return ok;
}

static int known_origin(const Job *job, int origin) {
    return origin < job_island_count(job) ? origin : FROM_FORMER_TASK;
}

static void restore_island(Job *job, int island, const SavedIsland *saved) {
    const Portfolio *portfolio = &job->cooperation.portfolio;
    IslandState *state = &job->cooperation.islands[island];
    int usual = state->strategy;
    job->tasks[island] = saved->task;
    *state = saved->state;
    state->strategy = portfolio_find(portfolio, saved->strategy, usual);
    state->first_strategy = portfolio_find(portfolio, saved->first_strategy, usual);
    snprintf(state->worker, sizeof state->worker, "%s", saved->worker);
    operator_tallies(saved->operators, NULL, state->counts.tallies);
    operator_tallies(saved->earlier_operators, NULL, state->earlier.tallies);
}

static void restore_history(Cooperation *cooperation, const Cooperation *saved) {
    BestPlan *best = &cooperation->best;
    Merging *merging = &cooperation->merging;
    best->milestone_count = saved->best.milestone_count ? 0 : best->milestone_count;
    for (int i = 0; i < saved->best.milestone_count && i < MOST_MILESTONES; i++)
        *APPEND(best->milestones, best->milestone_count) = saved->best.milestones[i];
    best->found_at = min(saved->best.found_at, cooperation->record->seconds);
    *merging = saved->merging;
    merging->records = NULL;
    merging->record_count = 0;
    for (int i = 0; i < saved->merging.record_count && i < MOST_MERGE_RECORDS; i++)
        *APPEND(merging->records, merging->record_count) = saved->merging.records[i];
    cooperation->subproblems = saved->subproblems;
    cooperation->distribution = saved->distribution;
    cooperation->lockstep_iterations = saved->lockstep_iterations;
    cooperation->selections = saved->selections;
    cooperation->selection_gain = saved->selection_gain;
    cooperation->portfolio.switches = saved->portfolio.switches;
}

/* Taking the plans in counts as finding them, so the history and the counts are put back afterwards. The first release
 * kept further elite plans behind the best, and they join the population. */
static void restore(Job *job, const SavedSearch *search, const SavedPlans *best) {
    Cooperation *cooperation = &job->cooperation;
    if (search->island_count)
        cooperation_set_divided(cooperation, search->cooperation.divided);
    job_add_islands(job, imin(search->island_count, MOST_ISLANDS));
    for (int i = 0; i < best->count; i++)
        offer_plan(cooperation, &best->items[i].tours, known_origin(job, best->items[i].origin), NULL);
    for (int i = 0; i < job_island_count(job) && i < search->island_count; i++)
        restore_island(job, i, &search->islands[i]);
    cooperation->width = imin(search->cooperation.width, job_island_count(job));
    restore_history(cooperation, &search->cooperation);
    job->saved.best = best->count ? cooperation->best.serial : 0;
    job->saved.population = cooperation->population.changes;
}

const Problem *archive_borrow_problem(Store *store, const Job *job, Error *error) {
    const Problem *problem = problem_cache_borrow(job->cache, job->record.digest);
    Buffer text = {0};
    if (problem)
        return problem;
    problem_cache_make_room(job->cache, (double)job->record.memory);
    buffer_puts(&text, "");
    if (store_read_blob(store, job->record.number, BLOB_PROBLEM, &text, error))
        problem = problem_cache_add(job->cache, job->record.digest, problem_consume(&text, "problem", error));
    buffer_free(&text);
    return problem;
}

static void restore_initial(Store *store, Job *job) {
    Buffer text = {0};
    Plan plan = {0};
    Error ignored = {0};
    if (store_read_blob(store, job->record.number, BLOB_INITIAL, &text, &ignored) && text.size &&
        plan_parse_valid(text.bytes, "", job->problem, &plan, &ignored))
        offer_initial(&job->cooperation, &plan);
    plan_free(&plan);
    buffer_free(&text);
}

bool archive_read_job(Store *store, Job *job, Error *error) {
    Arena arena = {0};
    SavedSearch search = {0};
    SavedPlans best = {0};
    bool read = settings_check(&job->record.settings, error) &&
                read_blob(store, job, BLOB_SEARCH, SEARCH_FIELDS, &search, &arena, error) &&
                read_blob(store, job, BLOB_BEST, PLANS_FIELDS, &best, &arena, error);
    const Problem *problem = read ? archive_borrow_problem(store, job, error) : NULL;
    if (problem) {
        job_wake(job, problem);
        restore_initial(store, job);
        restore(job, &search, &best);
    }
    arena_free(&arena);
    return problem != NULL;
}

void archive_read_bulk(Store *store, Job *job) {
    Cooperation *cooperation = &job->cooperation;
    Arena arena = {0};
    SavedPlans plans = {0};
    SavedRoutes routes = {0};
    if (read_blob(store, job, BLOB_POPULATION, PLANS_FIELDS, &plans, &arena, &(Error){0}))
        for (int i = 0; i < plans.count; i++)
            offer_stored(cooperation, &plans.items[i].tours, known_origin(job, plans.items[i].origin));
    offer_best_to_population(cooperation);
    if (read_blob(store, job, BLOB_ROUTES, ROUTES_FIELDS, &routes, &arena, &(Error){0}))
        for (const CollectedRoute *route = routes.items; routes.count && route < routes.items + routes.count; route++)
            route_collection_offer(&cooperation->routes, cooperation->network, &route->tour, route->rank,
                                   known_origin(job, route->origin));
    job->saved.population = cooperation->population.changes;
    job->saved.population_at = job->saved.routes_at = job->record.seconds;
    arena_free(&arena);
}
