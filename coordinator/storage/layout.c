#include "coordinator/storage/layout.h"

#include "proto/shapes.h"

/* clang-format off */
const WireField RECORD_FIELDS[] = {
    REQUIRED(Record, "name", name, WIRE_TEXT_TYPE),
    REQUIRED(Record, "state", state, WIRE_INT_TYPE),
    REQUIRED(Record, "digest", digest, WIRE_LONG_TYPE),
    OPTIONAL(Record, "token", token, WIRE_TEXT_TYPE),
    OPTIONAL(Record, "reason", reason, WIRE_TEXT_TYPE),
    OPTIONAL(Record, "submitted", submitted, WIRE_LONG_TYPE),
    OPTIONAL(Record, "memory", memory, WIRE_LONG_TYPE),
    OPTIONAL(Record, "revision", revision, WIRE_INT_TYPE),
    SETTINGS_FIELDS(Record),
    OPTIONAL(Record, "seconds", seconds, WIRE_REAL_TYPE),
    OPTIONAL(Record, "renewed", renewed_at, WIRE_REAL_TYPE),
    OPTIONAL(Record, "extension", extension, WIRE_REAL_TYPE),
    OPTIONAL(Record, "extensions", extensions, SHAPE_LONGS),
    OPTIONAL(Record, "strikes", crashes, WIRE_INT_TYPE),
    OPTIONAL(Record, "struck", crashed_at, WIRE_REAL_TYPE),
    OPTIONAL(Record, "has_plan", has_plan, WIRE_BOOL_TYPE),
    OPTIONAL(Record, "totals", totals, SHAPE_SCORE),
    OPTIONAL(Record, "iterations", iterations, WIRE_LONG_TYPE),
    {0},
};

#define ISLAND(name, member, type) OPTIONAL(SavedIsland, name, member, type)
#define COUNT(name, type) ISLAND(#name, state.counts.name, type), ISLAND("earlier_" #name, state.earlier.name, type)
static const WireType SAVED_ISLAND = RECORD(SavedIsland,
    REQUIRED(SavedIsland, "strategy", strategy, WIRE_TEXT_TYPE),
    REQUIRED(SavedIsland, "first_strategy", first_strategy, WIRE_TEXT_TYPE),
    REQUIRED(SavedIsland, "worker", worker, WIRE_TEXT_TYPE),
    ISLAND("operators", operators, SHAPE_OPERATOR_COUNTS),
    ISLAND("earlier_operators", earlier_operators, SHAPE_OPERATOR_COUNTS),
    ISLAND("task", task.number, WIRE_LONG_TYPE),
    ISLAND("began", task.began, WIRE_REAL_TYPE),
    ISLAND("deals", task.serial, WIRE_INT_TYPE),
    ISLAND("finished", task.finished, WIRE_BOOL_TYPE),
    ISLAND("round", task.round, WIRE_INT_TYPE),
    ISLAND("has_score", state.has_score, WIRE_BOOL_TYPE),
    ISLAND("score", state.score, SHAPE_SCORE),
    ISLAND("best_plans", state.best_plans, WIRE_LONG_TYPE),
    ISLAND("rejected_plans", state.rejected_plans, WIRE_LONG_TYPE),
    ISLAND("migrants", state.migrants, WIRE_LONG_TYPE),
    ISLAND("routes", state.collected_routes, WIRE_LONG_TYPE),
    ISLAND("merged_routes", state.merged_routes, WIRE_LONG_TYPE),
    COUNT(iterations, WIRE_LONG_TYPE), COUNT(adoptions, WIRE_LONG_TYPE), COUNT(crossovers, WIRE_LONG_TYPE),
    COUNT(adoption_gain, WIRE_REAL_TYPE), COUNT(crossover_gain, WIRE_REAL_TYPE),
    COUNT(seconds, WIRE_REAL_TYPE), COUNT(waited, WIRE_REAL_TYPE));

static const WireType MERGE = RECORD(MergeRecord,
    OPTIONAL(MergeRecord, "began", began, WIRE_REAL_TYPE),
    OPTIONAL(MergeRecord, "ended", ended, WIRE_REAL_TYPE),
    OPTIONAL(MergeRecord, "routes", routes, WIRE_INT_TYPE),
    OPTIONAL(MergeRecord, "improved", improved, WIRE_BOOL_TYPE),
    OPTIONAL(MergeRecord, "gain", gain, WIRE_SIGNED_REAL_TYPE));

static const WireType MILESTONE = RECORD(Milestone,
    OPTIONAL(Milestone, "seconds", seconds, WIRE_REAL_TYPE),
    OPTIONAL(Milestone, "origin", origin, WIRE_SIGNED_INT_TYPE),
    OPTIONAL(Milestone, "parts", subproblems, WIRE_LONG_TYPE),
    OPTIONAL(Milestone, "totals", score, SHAPE_SCORE));

static const WireType SAVED_PLAN = RECORD(SavedPlan,
    OPTIONAL(SavedPlan, "routes", tours, SHAPE_TOURS),
    OPTIONAL(SavedPlan, "origin", origin, WIRE_SIGNED_INT_TYPE));

static const WireType COLLECTED_ROUTE = RECORD(CollectedRoute,
    REQUIRED(CollectedRoute, "route", tour, SHAPE_TOUR),
    OPTIONAL(CollectedRoute, "worth", rank.value, WIRE_SIGNED_REAL_TYPE),
    OPTIONAL(CollectedRoute, "vehicles", rank.vehicles, WIRE_INT_TYPE),
    OPTIONAL(CollectedRoute, "unassigned", rank.unassigned, WIRE_INT_TYPE),
    OPTIONAL(CollectedRoute, "origin", origin, WIRE_SIGNED_INT_TYPE));

static const WireType ISLANDS = LIST_OF(SAVED_ISLAND), MERGES = LIST_OF(MERGE), MILESTONES = LIST_OF(MILESTONE);
static const WireType SAVED_PLANS = LIST_OF(SAVED_PLAN), COLLECTED_ROUTES = LIST_OF(COLLECTED_ROUTE);

#define SEARCH(name, member, type) OPTIONAL(SavedSearch, name, cooperation.member, type)
const WireField SEARCH_FIELDS[] = {
    OPTIONAL(SavedSearch, "islands", islands, ISLANDS),
    SEARCH("width", width, WIRE_INT_TYPE),
    SEARCH("divided", divided, WIRE_BOOL_TYPE),
    SEARCH("parts", subproblems, WIRE_LONG_TYPE),
    SEARCH("elapsed_iterations", lockstep_iterations, WIRE_LONG_TYPE),
    SEARCH("timed_iterations", distribution.iterations, WIRE_REAL_TYPE),
    SEARCH("timed_seconds", distribution.island_seconds, WIRE_REAL_TYPE),
    SEARCH("strategy_switches", portfolio.switches, WIRE_INT_TYPE),
    SEARCH("selections", selections, WIRE_LONG_TYPE),
    SEARCH("selection_gain", selection_gain, WIRE_REAL_TYPE),
    SEARCH("improved_at", best.found_at, WIRE_REAL_TYPE),
    SEARCH("milestones", best.milestones, MILESTONES),
    SEARCH("merges", merging.records, MERGES),
    SEARCH("merge_total", merging.total, WIRE_INT_TYPE),
    SEARCH("merge_improvements", merging.improvements, WIRE_INT_TYPE),
    SEARCH("merge_gain", merging.gain, WIRE_REAL_TYPE),
    SEARCH("merge_seconds", merging.seconds, WIRE_REAL_TYPE),
    {0},
};
const WireField PLANS_FIELDS[] = {OPTIONAL(SavedPlans, "plans", items, SAVED_PLANS), {0}};
const WireField ROUTES_FIELDS[] = {OPTIONAL(SavedRoutes, "routes", items, COLLECTED_ROUTES), {0}};
/* clang-format on */
