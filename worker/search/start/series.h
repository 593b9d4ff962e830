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

/* Ranks the sites that a route could go on to from its last stop, `from`. The lowest key is tried first. */
typedef double AppendKey(void *context, int from, int site, const Approach *approach);

/* Extends a route by the first site that fits, and when none does, opens the next. Does not commit. */
void series_build(SearchState *state, AppendKey *key, void *context);

/* Ends a start. */
void series_finish(SearchState *state);
