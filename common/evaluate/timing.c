#include "common/evaluate/timing.h"

static void note_slack(const Evaluator *evaluator, Route *route) {
    double hard = INFINITY, soft = INFINITY;
    int tardy = 0;
    for (int i = route->size - 1; i >= 0; i--) {
        const Site *site = route_site(evaluator, route, i);
        const Moment *moment = &evaluator->trace[i];
        double waiting = max(0, moment->start - moment->arrival);
        bool late = moment->arrival > site->due && site->due < site->closes;
        hard = min(max(0, site->closes - moment->arrival), hard + waiting);
        soft = late || site->closes == site->due ? soft + waiting : min(site->due - moment->arrival, soft + waiting);
        tardy = waiting > 0 ? 0 : tardy + late;
        Timing *timing = &route->visits[i].timing;
        double pace = 1;
        if (i + 1 < route->size) {
            double least = route->visits[i].leg.time -
                           network_dwell(evaluator->network, site, route_site(evaluator, route, i + 1));
            pace = least > LABEL_SLACK ? (moment[1].arrival - moment->departure) / least
                                       : route->visits[i + 1].timing.pace;
        }
        *timing = (Timing){moment->arrival, moment->departure, max(1, pace), hard, soft, 0, tardy};
    }
}

static void note_spare_energy(const Evaluator *evaluator, Route *route) {
    const Battery *battery = &route->fleet->vehicle->battery;
    const Moment *trace = evaluator->trace;
    for (int first = 0, end = 1; end < route->size; end++) {
        bool last = end == route->size - 1;
        if (!last && !site_is_station(route_site(evaluator, route, end)))
            continue;
        double unused = first ? battery->capacity - trace[first].battery - trace[first].charged : 0;
        double spare = unused + trace[end].battery - (last ? max(battery->reserve, battery->final) : battery->reserve);
        for (; first < end; first++)
            route->visits[first].timing.spare = (float)spare;
    }
}

void timing_refresh(Evaluator *evaluator, Route *route) {
    Tour tour = route_tour(route, evaluator->sites);
    Outcome outcome = evaluator_drive(evaluator, &tour, evaluator->trace);
    route->value = outcome.value;
    route->gaps = outcome.gaps;
    route->tardiness = outcome.score.tardiness;
    route->excess = outcome.excess;
    if (outcome.value < INFINITY) {
        note_slack(evaluator, route);
        note_spare_energy(evaluator, route);
    }
}
