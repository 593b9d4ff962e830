/* What the starts share that build one route after the other. */
#pragma once

#include "worker/search/state.h"

/* Gives a site a new route of the cheapest type that is left. NULL if none can serve it. */
Route *series_open(SearchState *state, int site);

/* Inserts a site, at the route's end or anywhere in it, if that adds less than the inserter's best. */
void series_try(SearchState *state, Route *route, int site, bool at_end);
/* Adds a site at the route's end, if it fits. */
bool series_append(SearchState *state, Route *route, int site);

/* Whether the site's customer is still out, and the site may be used. */
bool series_is_free(const SearchState *state, int site);

/* How little a route that has got to `from` wants to go on to `site`. */
typedef double AppendKey(void *context, const VehicleType *type, const Visit *from, int site);

/* Extends a route by the least reluctant site that fits, and when none does, opens the next. Does not commit. */
void series_build(SearchState *state, AppendKey *key, void *context);

/* Ends a start. */
void series_finish(SearchState *state);
