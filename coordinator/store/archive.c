#include "coordinator/store/archive.h"

#include <stdlib.h>
#include <string.h>

#include "common/formats/plan_file.h"
#include "common/formats/problem_file.h"
#include "proto/shapes.h"

/* Strategies and operators are kept by name, since their order may change with a version. */
typedef struct {
    Seat seat;
    const char *strategy, *first_strategy, *worker;
    OperatorCountList operators, earlier_operators;
} SavedSeat;

typedef struct {
    Job job; /* its plain numbers, and its lists of merges and milestones */
    SavedSeat *seats;
    int seat_count;
} SavedSearch;

typedef struct {
    ElitePlan *items;
    int count;
} SavedElite;

typedef struct {
    PooledRoute *items;
    int count;
} SavedPool;

/* clang-format off */
static const WireField RECORD_FIELDS[] = {
    REQUIRED(Record, "name", name, WIRE_TEXT_TYPE),
    REQUIRED(Record, "state", state, WIRE_INT_TYPE),
    REQUIRED(Record, "digest", digest, WIRE_LONG_TYPE),
    OPTIONAL(Record, "token", token, WIRE_TEXT_TYPE),
    OPTIONAL(Record, "reason", reason, WIRE_TEXT_TYPE),
    OPTIONAL(Record, "submitted", submitted, WIRE_LONG_TYPE),
    OPTIONAL(Record, "memory", memory, WIRE_LONG_TYPE),
    SETTINGS_FIELDS(Record),
    OPTIONAL(Record, "seconds", seconds, WIRE_REAL_TYPE),
    OPTIONAL(Record, "renewed", renewed_at, WIRE_REAL_TYPE),
    OPTIONAL(Record, "extension", extension, WIRE_REAL_TYPE),
    OPTIONAL(Record, "extensions", extensions, SHAPE_LONGS),
    OPTIONAL(Record, "strikes", strikes, WIRE_INT_TYPE),
    OPTIONAL(Record, "struck", struck_at, WIRE_REAL_TYPE),
    OPTIONAL(Record, "has_plan", has_plan, WIRE_BOOL_TYPE),
    OPTIONAL(Record, "totals", totals, SHAPE_SCORE),
    OPTIONAL(Record, "iterations", iterations, WIRE_LONG_TYPE),
    {0},
};

#define SEAT(member, type) OPTIONAL(SavedSeat, #member, seat.member, type)
static const WireType SAVED_SEAT = RECORD(SavedSeat,
    REQUIRED(SavedSeat, "strategy", strategy, WIRE_TEXT_TYPE),
    REQUIRED(SavedSeat, "first_strategy", first_strategy, WIRE_TEXT_TYPE),
    REQUIRED(SavedSeat, "worker", worker, WIRE_TEXT_TYPE),
    OPTIONAL(SavedSeat, "operators", operators, SHAPE_OPERATOR_COUNTS),
    OPTIONAL(SavedSeat, "earlier_operators", earlier_operators, SHAPE_OPERATOR_COUNTS),
    SEAT(task, WIRE_LONG_TYPE), SEAT(began, WIRE_REAL_TYPE), SEAT(deals, WIRE_INT_TYPE),
    SEAT(finished, WIRE_BOOL_TYPE), SEAT(round, WIRE_INT_TYPE),
    SEAT(has_score, WIRE_BOOL_TYPE), SEAT(score, SHAPE_SCORE),
    SEAT(iterations, WIRE_LONG_TYPE), SEAT(earlier_iterations, WIRE_LONG_TYPE),
    SEAT(adoptions, WIRE_LONG_TYPE), SEAT(earlier_adoptions, WIRE_LONG_TYPE),
    SEAT(best_plans, WIRE_LONG_TYPE), SEAT(rejected_plans, WIRE_LONG_TYPE), SEAT(migrants, WIRE_LONG_TYPE),
    SEAT(routes, WIRE_LONG_TYPE), SEAT(merged_routes, WIRE_LONG_TYPE));

static const WireType MERGE = RECORD(MergeRecord,
    OPTIONAL(MergeRecord, "began", began, WIRE_REAL_TYPE),
    OPTIONAL(MergeRecord, "ended", ended, WIRE_REAL_TYPE),
    OPTIONAL(MergeRecord, "routes", routes, WIRE_INT_TYPE),
    OPTIONAL(MergeRecord, "improved", improved, WIRE_BOOL_TYPE),
    OPTIONAL(MergeRecord, "gain", gain, WIRE_SIGNED_REAL_TYPE));

static const WireType MILESTONE = RECORD(Milestone,
    OPTIONAL(Milestone, "seconds", seconds, WIRE_REAL_TYPE),
    OPTIONAL(Milestone, "origin", origin, WIRE_SIGNED_INT_TYPE),
    OPTIONAL(Milestone, "parts", parts, WIRE_LONG_TYPE),
    OPTIONAL(Milestone, "totals", score, SHAPE_SCORE));

static const WireType ELITE_PLAN = RECORD(ElitePlan,
    OPTIONAL(ElitePlan, "routes", tours, SHAPE_TOURS),
    OPTIONAL(ElitePlan, "origin", origin, WIRE_SIGNED_INT_TYPE));

static const WireType POOLED_ROUTE = RECORD(PooledRoute,
    REQUIRED(PooledRoute, "route", tour, SHAPE_TOUR),
    OPTIONAL(PooledRoute, "worth", worth, WIRE_REAL_TYPE),
    OPTIONAL(PooledRoute, "origin", origin, WIRE_SIGNED_INT_TYPE));

static const WireType SEATS = LIST_OF(SAVED_SEAT), MERGES = LIST_OF(MERGE), MILESTONES = LIST_OF(MILESTONE);
static const WireType ELITE_PLANS = LIST_OF(ELITE_PLAN), POOLED_ROUTES = LIST_OF(POOLED_ROUTE);

#define SEARCH(member, type) OPTIONAL(SavedSearch, #member, job.member, type)
static const WireField SEARCH_FIELDS[] = {
    OPTIONAL(SavedSearch, "islands", seats, SEATS),
    OPTIONAL(SavedSearch, "strategy_switches", job.portfolio.switches, WIRE_INT_TYPE),
    SEARCH(width, WIRE_INT_TYPE), SEARCH(round, WIRE_INT_TYPE), SEARCH(improved_at, WIRE_REAL_TYPE),
    SEARCH(merges, MERGES), SEARCH(merge_total, WIRE_INT_TYPE), SEARCH(merge_improvements, WIRE_INT_TYPE),
    SEARCH(milestones, MILESTONES), SEARCH(divided, WIRE_BOOL_TYPE), SEARCH(parts, WIRE_LONG_TYPE),
    {0},
};
static const WireField ELITE_FIELDS[] = {OPTIONAL(SavedElite, "plans", items, ELITE_PLANS), {0}};
static const WireField POOL_FIELDS[] = {OPTIONAL(SavedPool, "routes", items, POOLED_ROUTES), {0}};
/* clang-format on */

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
    Arena arena = {0};
    SavedSearch search = {*job, arena_allocate(&arena, (size_t)job->seat_count, sizeof(SavedSeat)), job->seat_count};
    for (int i = 0; i < job->seat_count; i++) {
        const Seat *seat = &job->seats[i];
        search.seats[i] = (SavedSeat){*seat,
                                      job->portfolio.contenders[seat->contender].name,
                                      job->portfolio.contenders[seat->first_contender].name,
                                      seat->worker_name,
                                      name_tallies(seat->tallies, &arena),
                                      name_tallies(seat->earlier_tallies, &arena)};
    }
    write_blob(store, job, BLOB_SEARCH, SEARCH_FIELDS, &search);
    arena_free(&arena);
}

static void take_results(Record *record, const Job *job) {
    record->has_plan = job_has_plan(job);
    record->totals = job->best.totals.score;
    record->iterations = job_iterations(job);
}

void archive_write_job(Store *store, const Job *job, bool with_pool) {
    Record record = job->record;
    take_results(&record, job);
    record.seconds = job_is_over(job) ? record.seconds : job->confirmed;
    if (job_count_seats(job, seat_is_dealt))
        record.state = JOB_RUNNING; /* also while it waits for its workers after a restart */
    archive_write_record(store, &record);
    write_search(store, job);
    if (job->elite.admitted != job->saved_elite)
        write_blob(store, job, BLOB_ELITE, ELITE_FIELDS,
                   &(SavedElite){(ElitePlan *)job->elite.plans, job->elite.count});
    if (with_pool || job_is_over(job))
        write_blob(store, job, BLOB_POOL, POOL_FIELDS, &(SavedPool){job->pool.routes, job->pool.count});
    if (job_is_over(job) && job_has_plan(job)) {
        Buffer plan = {0};
        job_write_plan(job, &plan);
        store_write_blob(store, record.number, BLOB_PLAN, bytes_of(&plan));
        buffer_free(&plan);
    }
}

void archive_confirm(Job *job, bool with_pool) {
    take_results(&job->record, job);
    job->saved_elite = job->elite.admitted;
    job->pool_saved_at = with_pool ? job->record.seconds : job->pool_saved_at;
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

static int known_origin(const Job *job, int origin) { return origin < job->seat_count ? origin : FROM_FORMER_TASK; }

static void restore_seat(const Job *job, Seat *seat, const SavedSeat *saved) {
    Seat fresh = *seat;
    *seat = saved->seat;
    seat->contender = portfolio_find(&job->portfolio, saved->strategy, fresh.contender);
    seat->first_contender = portfolio_find(&job->portfolio, saved->first_strategy, fresh.contender);
    seat->tallies = fresh.tallies;
    seat->earlier_tallies = fresh.earlier_tallies;
    snprintf(seat->worker_name, sizeof seat->worker_name, "%s", saved->worker);
    operator_tallies(saved->operators, NULL, seat->tallies);
    operator_tallies(saved->earlier_operators, NULL, seat->earlier_tallies);
}

/* Taking the plans in counts as finding them, so the history and the counts are put back afterwards. */
static void restore(Job *job, const SavedSearch *search, const SavedElite *elite) {
    const Job *saved = &search->job;
    Score score;
    job_set_divided(job, saved->divided);
    job_add_seats(job, imin(search->seat_count, MOST_ISLANDS));
    for (int i = 0; i < elite->count; i++)
        job_take_plan(job, &elite->items[i].tours, known_origin(job, elite->items[i].origin), &score);
    for (int i = 0; i < job->seat_count && i < search->seat_count; i++)
        restore_seat(job, &job->seats[i], &search->seats[i]);
    job->milestone_count = saved->milestone_count ? 0 : job->milestone_count;
    for (int i = 0; i < saved->milestone_count && i < MOST_MILESTONES; i++)
        *APPEND(job->milestones, job->milestone_count) = saved->milestones[i];
    for (int i = 0; i < saved->merge_count && i < MOST_MERGE_RECORDS; i++)
        *APPEND(job->merges, job->merge_count) = saved->merges[i];
    job->width = imin(saved->width, job->seat_count);
    job->round = saved->round;
    job->parts = saved->parts;
    job->improved_at = min(saved->improved_at, job->record.seconds);
    job->merge_total = saved->merge_total;
    job->merge_improvements = saved->merge_improvements;
    job->portfolio.switches = saved->portfolio.switches;
    job->saved_elite = job->elite.admitted;
    job->news = NEWS_NONE;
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
        job_take_initial(job, &plan);
    plan_free(&plan);
    buffer_free(&text);
}

bool archive_read_job(Store *store, Job *job, Error *error) {
    Arena arena = {0};
    SavedSearch search = {0};
    SavedElite elite = {0};
    bool read = settings_check(&job->record.settings, error) &&
                read_blob(store, job, BLOB_SEARCH, SEARCH_FIELDS, &search, &arena, error) &&
                read_blob(store, job, BLOB_ELITE, ELITE_FIELDS, &elite, &arena, error);
    const Problem *problem = read ? archive_borrow_problem(store, job, error) : NULL;
    if (problem) {
        job_wake(job, problem);
        restore_initial(store, job);
        restore(job, &search, &elite);
    }
    arena_free(&arena);
    return problem != NULL;
}

void archive_read_pool(Store *store, Job *job) {
    Arena arena = {0};
    SavedPool pool = {0};
    if (read_blob(store, job, BLOB_POOL, POOL_FIELDS, &pool, &arena, &(Error){0}))
        for (int i = 0; i < pool.count; i++)
            pool_offer(&job->pool, job->network, &pool.items[i].tour, pool.items[i].worth,
                       known_origin(job, pool.items[i].origin));
    job->pool_saved_at = job->record.seconds;
    arena_free(&arena);
}
