#include "worker/search/operators.h"
#include "worker/search/start/series.h"

typedef struct {
    const Network *network;
    const double *with;
} Weights;

/* Mixes the drive, the time until service can start, and the time that would be left until the window closes. */
static double by_place_and_time(void *context, const VehicleType *type, const Visit *from, int index) {
    const Weights *weights = context;
    const Site *site = &weights->network->sites[index];
    double drive_time = network_leg(weights->network, type, from->site, index).time, arrival = from->early + drive_time;
    double due = min(site->due, type->vehicle->shift.closes);
    return weights->with[NEAREST_DISTANCE] * drive_time +
           weights->with[NEAREST_TIME] * (max(arrival, site->opens) - from->early) +
           weights->with[NEAREST_URGENCY] * (isinf(due) ? 0 : due - arrival);
}

void start_nearest_neighbour(SearchState *state, const double *with) {
    series_build(state, by_place_and_time, &(Weights){state->network, with});
    series_finish(state);
}
