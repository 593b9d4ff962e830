#include "worker/search/route_collector.h"

#include <stdlib.h>

enum { SEEN_ROUTES = 1 << 15, MOST_TOURS = 1500 };

/* A known route is sent again once its plan's value is under this share of what it was, so that small gains do not fill
 * the batch with repeats. Set by judgement, not tuned. */
#define RESEND_BELOW 0.998

typedef struct SeenRoute {
    uint64_t signature;
    double value, worth;
} SeenRoute;

void route_collector_init(RouteCollector *collector) {
    *collector = (RouteCollector){.seen = allocate(SEEN_ROUTES, sizeof(SeenRoute))};
}

void route_batch_free(RouteBatch *batch) {
    tours_free(&batch->tours);
    free(batch->worths);
    batch->worths = NULL;
}

void route_collector_free(RouteCollector *collector) {
    route_batch_free(&collector->batch);
    free(collector->seen);
}

void route_collector_offer(RouteCollector *collector, Workspace *workspace, const Route *route, double worth) {
    if (collector->closed || !route->customers || route->gaps || is_violated(route->violation))
        return;
    Tour tour = route_tour(route, workspace->sites);
    uint64_t signature = tour_signature(workspace->network, &tour);
    SeenRoute *seen = &collector->seen[signature % SEEN_ROUTES];
    /* The coordinator drops routes of poor plans first, so it must hear when one turns up in a better plan. */
    if (seen->signature == signature && route->value >= seen->value - value_noise(route->value) &&
        worth > RESEND_BELOW * seen->worth)
        return;
    *seen = (SeenRoute){signature, route->value, worth};
    RouteBatch *batch = &collector->batch;
    if (!batch->worths)
        batch->worths = allocate(MOST_TOURS, sizeof *batch->worths);
    if (batch->tours.count < MOST_TOURS) {
        batch->worths[batch->tours.count] = worth;
        tours_add(&batch->tours, tour);
        return;
    }
    Tour *replaced = &batch->tours.items[collector->oldest];
    free(replaced->sites);
    *replaced = (Tour){duplicate(tour.sites, (size_t)tour.size, sizeof *tour.sites), tour.size, tour.departure};
    batch->worths[collector->oldest] = worth;
    collector->oldest = (collector->oldest + 1) % MOST_TOURS;
}

RouteBatch route_collector_take(RouteCollector *collector) {
    RouteBatch batch = collector->batch;
    collector->batch = (RouteBatch){0};
    collector->oldest = 0;
    return batch;
}
