#include "worker/search/operators.h"
#include "worker/search/start/series.h"

/* Mixes the drive, the time until service can start, and the time that would be left until the window closes. */
static double by_place_and_time(void *context, int from, int site, const Approach *approach) {
    (void)from, (void)site;
    const double *with = context;
    return with[NEAREST_DISTANCE] * approach->driving + with[NEAREST_TIME] * approach->until_service +
           with[NEAREST_URGENCY] * (isinf(approach->spare) ? 0 : approach->spare);
}

void start_nearest_neighbour(SearchState *state, const double *with) {
    series_build(state, by_place_and_time, (void *)with);
    series_finish(state);
}
