/* Plans from and to files. */
#pragma once

#include "common/json/writer.h"
#include "common/model/check.h"

#define PLAN_FORMAT "ampelago-plan/1"

/* What a file says of its own plan; NaN or NONE where it is silent. */
typedef struct {
    double unassigned, vehicles, distance, tardiness, cost, duration;
    int complete;
} Claims;

/* Loose reading is for a plan that was made for another version of the problem. What this one no longer has is left
 * out, an unknown vehicle type becomes the largest, and delivery places are recognised by their location and time. */
typedef enum { READ_STRICTLY, READ_LOOSELY } Reading;

/* Reads the decisions of a plan file or of a .sol, told apart by content. A .sol's are rebuilt, and its text is cut
 * up. Here and below, the plan is to be freed even after a failure. */
bool plan_parse(char *text, const char *source, const Problem *problem, Reading reading, Plan *plan, Claims *claims,
                Error *error);
/* Strictly. */
bool plan_read(const char *path, const Problem *problem, Plan *plan, Claims *claims, Error *error);
bool plan_parse_json(const char *text, const char *source, const Problem *problem, Reading reading, Plan *plan,
                     Error *error);
bool plan_parse_sol(char *text, const char *source, const Problem *problem, Reading reading, Plan *plan, Error *error);
/* Reads a plan file strictly, and checks it. */
bool plan_parse_valid(const char *text, const char *source, const Problem *problem, Plan *plan, Error *error);

/* The "search" of a plan file, in `arena`; null if it has none. */
Json plan_parse_search(const char *text, Arena *arena);

/* Holds the claims against a plan that has been through plan_check. */
void plan_check_claims(const Plan *plan, const Claims *claims, Violations *violations);

/* A plan file. `search` may be NULL. */
void plan_write_json(const Problem *problem, const Plan *plan, const Json *search, Buffer *out);
/* The members of the plan file, into an open object, which lets the caller add "search". */
void plan_write_members(const Problem *problem, const Plan *plan, JsonWriter *json);
void score_write_members(const Score *score, JsonWriter *json);
/* The member "totals". */
void plan_write_totals(const Totals *totals, JsonWriter *json);

/* VRPLIB's solution format: each route's customers, numbered as docs/plan-file.md says. */
void plan_write_sol(const Problem *problem, const Plan *plan, Buffer *out);
/* The first kind of decision that a .sol would lose, or NULL. */
const char *plan_sol_loses(const Problem *problem, const Plan *plan);

/* The keys of `gains` in a plan file's `search`; ends in NULL. */
extern const char *const GAIN_NAMES[];
