#include "worker/search/start/series.h"

#include "worker/search/repair/place.h"

/* A route ends when this many sites in a row do not fit. */
enum { MOST_TRIED = 12 };

Route *series_open(Workshop *workshop, int site) {
    Solution *solution = &workshop->solution;
    insertion_begin(workshop->inserter, INFINITY);
    for (int type = 0; type < workshop->network->problem->vehicle_count; type++)
        if (workshop_may_open(workshop, type))
            insertion_try_alone(workshop->inserter, &solution->blanks[type], site);
    return workshop->inserter->offer.route ? solution_accept(solution, &workshop->inserter->offer) : NULL;
}

void series_offer(Workshop *workshop, Route *route, int site, bool at_end) {
    (at_end ? insertion_scan_end : insertion_scan)(workshop->inserter, route, site);
    insertion_resolve(workshop->inserter);
}

bool series_append(Workshop *workshop, Route *route, int site) {
    insertion_begin(workshop->inserter, INFINITY);
    series_offer(workshop, route, site, true);
    return workshop->inserter->offer.route && solution_accept(&workshop->solution, &workshop->inserter->offer);
}

bool series_is_free(const Workshop *workshop, int site) {
    return workshop->solution.route_of[workshop->network->sites[site].customer] == NONE &&
           site_is_available(workshop, site);
}

/* The least reluctant of the sites that the route could reach in time and carry. */
static int rank_next(Workshop *workshop, const Route *route, Reluctance *reluctance, void *context, Ranked *next) {
    const Network *network = workshop->network;
    const Vehicle *vehicle = route->fleet->vehicle;
    const Visit *from = &route->visits[route->size - 2];
    int count = 0;
    for (int a = 0; a < workshop->solution.absent.count; a++) {
        const Customer *customer = &network->problem->customers[workshop->solution.absent.items[a]];
        bool carried = vehicle->reloads || !route->customers || from->delivered + customer->demand <= vehicle->capacity;
        for (int site = customer->first_option; carried && site < customer->first_option + customer->option_count;
             site++)
            if (series_is_free(workshop, site) &&
                (!route->customers ||
                 from->early + network_leg(network, route->fleet, from->site, site).time <= network->sites[site].due))
                count = ranked_offer(next, count, MOST_TRIED,
                                     (Ranked){reluctance(context, route->fleet, from, site), site});
    }
    workshop->evaluator->work += 4L * workshop->solution.absent.count;
    return count;
}

void series_build(Workshop *workshop, Reluctance *reluctance, void *context) {
    for (Route *route = NULL; !workshop_must_stop(workshop);) {
        Ranked next[MOST_TRIED];
        int count = rank_next(workshop, route ? route : workshop->solution.blanks, reluctance, context, next);
        Route *extended = NULL;
        for (int i = 0; i < count && !extended; i++)
            extended = !route                                         ? series_open(workshop, next[i].item)
                       : series_append(workshop, route, next[i].item) ? route
                                                                      : NULL;
        if (!extended && !route)
            break;
        route = extended;
    }
    solution_forget_placed(&workshop->solution);
}

void series_finish(Workshop *workshop) {
    solution_forget_placed(&workshop->solution);
    solution_drop_spare_stops(&workshop->solution);
    solution_commit(&workshop->solution);
}
