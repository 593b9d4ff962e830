/* A search state with a given plan on a problem from line_problem, for trying one operator at a time. */
#pragma once

#include "common/base/text.h"
#include "proto/strategy.h"
#include "worker/search/operators.h"

/* With `penalised`, every unit of violation costs 10, and the routes may break their limits. */
SearchState *state_with(const char *members, const char *routes, bool penalised);
void state_done(SearchState *state);

/* An operator as a strategy file gives it: "'random'", or "{'name': 'route', 'pick': 'shortest'}". */
OperatorUse use_of(OperatorKind kind, const char *entry);

/* The routes as tours_of takes them, sorted. */
Phrase routes_text(const SearchState *state);

#define EXPECT_TEXT(actual, expected) EXPECT_HOLDS(phrase("<%s>", (actual).text).text, "<" expected ">")

/* Parts of problems. */
#define AT(id, place, more) "{'id': '" #id "', 'location': '" #place "'" more "}"
#define VANS(more) "'objective': 'distance', 'vehicles': [{'id': 'van', 'start': '0'" more "}], "
#define OPEN_VANS(more) VANS(", 'open': true" more)
#define BATTERY(size) ", 'battery': {'capacity': " #size "}, 'consumption': 1"
#define CHARGER(id, place) AT(id, place, ", 'power': 60")
#define IN_A_ROW "'customers': [" AT(A, 10, "") "," AT(B, 20, "") "," AT(C, 30, "") "," AT(D, 40, "") "]"
#define TWO_SIDES "'customers': [" AT(A, 10, "") "," AT(B, 20, "") "," AT(C, -10, "") "," AT(D, -20, "") "]"
