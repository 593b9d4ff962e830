#include "worker/search/partition_crossover.h"

#include <stdlib.h>

/* The tours of both plans are numbered together, the plan's first. Each group is a union-find tree. */
typedef struct {
    int root;
    Standing sides[2]; /* of a root: the plan's and the parent's part of the group */
} Link;

static int root_of(Link *links, int tour) {
    while (links[tour].root != tour)
        tour = links[tour].root = links[links[tour].root].root;
    return tour;
}

static const Tour *tour_at(const Snapshot *const *plans, int index) {
    int own = plans[0]->tours.count;
    return index < own ? &plans[0]->tours.items[index] : &plans[1]->tours.items[index - own];
}

static double value_at(const Snapshot *const *plans, int index) {
    int own = plans[0]->tours.count;
    return index < own ? plans[0]->values[index] : plans[1]->values[index - own];
}

/* The two plans may differ in their optional customers, so a side is credited with the penalties that it saves. */
static void find_groups(const Network *network, const Snapshot *const *plans, Link *links, int count) {
    int *tour_of = allocate((size_t)network->problem->customer_count, sizeof(int)), own = plans[0]->tours.count;
    for (int t = 0; t < count; t++) {
        const Tour *tour = tour_at(plans, t);
        links[t].root = t;
        for (int i = 1; i < tour->size - 1; i++) {
            int customer = network->sites[tour->sites[i]].customer;
            if (customer != NONE && t < own)
                tour_of[customer] = t + 1;
            else if (customer != NONE && tour_of[customer])
                links[root_of(links, tour_of[customer] - 1)].root = t;
        }
    }
    for (int t = 0; t < count; t++) {
        Standing *side = &links[root_of(links, t)].sides[t >= own];
        side->vehicles++;
        side->value += value_at(plans, t) - tour_penalties(network, tour_at(plans, t));
    }
    free(tour_of);
}

bool partition_crossover(const SearchState *state, Snapshot *plan, const Snapshot *parent) {
    if (!plan->taken || !parent->taken || plan->standing.absent || parent->standing.absent)
        return false;
    const Snapshot *const plans[] = {plan, parent};
    int own = plan->tours.count, count = own + parent->tours.count;
    Link *links = allocate((size_t)count, sizeof *links);
    Snapshot mix = {{allocate((size_t)count, sizeof(Tour))}, .values = allocate((size_t)count, sizeof(double))};
    find_groups(state->network, plans, links, count);
    for (int t = 0; t < count; t++) {
        const Standing *sides = links[root_of(links, t)].sides;
        if ((state_compare(state, sides[1], sides[0]) < 0) == (t >= own)) {
            mix.standing.value += mix.values[mix.tours.count] = value_at(plans, t);
            mix.tours.items[mix.tours.count++] = *tour_at(plans, t);
        }
    }
    mix.standing.vehicles = mix.tours.count;
    if (state->network->order_rules & RULE_OPTIONAL)
        mix.standing.value += solution_standing_of(&state->solution, &mix.tours).value;
    bool better = state_compare(state, mix.standing, plan->standing) < 0 && limits_hold_for(state->network, &mix.tours);
    if (better) {
        Snapshot copy = snapshot_copy(&mix);
        snapshot_free(plan);
        *plan = copy;
    }
    snapshot_free(&mix);
    free(links);
    return better;
}
