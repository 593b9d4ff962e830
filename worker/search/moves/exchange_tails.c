#include "worker/search/operators.h"

enum { PARTNERS = 8 };

/* What one route's head is worth with the other's tail. A route that is left without stops is not driven. */
static double joined_value(Evaluator *evaluator, const Route *head, int last, const Route *tail, int first) {
    if (last == 0 && first == tail->size - 1)
        return 0;
    return route_price(evaluator, head, (Splice){.from = last, .to = first}, tail);
}

/* Exchanges what follows stop `i` of `a` and stop `j` of `b`, if that is an improvement. */
static bool try_exchange(Workshop *workshop, Route *a, int i, Route *b, int j) {
    const Network *network = workshop->network;
    double gain = a->visits[i].leg.value + b->visits[j].leg.value -
                  network_leg(network, a->fleet, a->visits[i].site, b->visits[j + 1].site).value -
                  network_leg(network, a->fleet, b->visits[j].site, a->visits[i + 1].site).value;
    double before = a->value + b->value;
    workshop->evaluator->work += 4;
    if (gain <= value_noise(before))
        return false;
    double first = joined_value(workshop->evaluator, a, i, b, j + 1);
    if (first >= before || first + joined_value(workshop->evaluator, b, j, a, i + 1) >= before - value_noise(before))
        return false;
    Tour for_a = route_joined_tour(a, (Splice){.from = i, .to = j + 1}, b, workshop->sites[0]);
    Tour for_b = route_joined_tour(b, (Splice){.from = j, .to = i + 1}, a, workshop->sites[1]);
    solution_replace(&workshop->solution, a, &for_a);
    solution_replace(&workshop->solution, b, &for_b);
    return true;
}

static void improve_route(Workshop *workshop, Route *route) {
    const Solution *solution = &workshop->solution;
    for (int i = 1; i < route->size - 1; i++) {
        const int *neighbours = neighbours_of(&workshop->neighbours, route->visits[i].site);
        for (int n = 0; n < imin(PARTNERS, workshop->neighbours.length); n++) {
            int partner = workshop->network->sites[neighbours[n]].customer;
            Route *other = solution_route_of(solution, partner);
            if (!other || other == route || other->fleet != route->fleet || solution->site_of[partner] != neighbours[n])
                continue;
            int j = solution_position(solution, partner);
            if (try_exchange(workshop, route, i, other, j - 1) || try_exchange(workshop, route, i - 1, other, j))
                return;
        }
    }
}

void move_exchange_tails(Workshop *workshop) {
    Solution *solution = &workshop->solution;
    for (int t = 0, count = solution->touched.count; t < count; t++)
        improve_route(workshop, &solution->routes[solution->touched.items[t]]);
}
