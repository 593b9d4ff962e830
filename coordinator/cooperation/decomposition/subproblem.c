#include "coordinator/cooperation/decomposition/subproblem.h"

#include <stdlib.h>

#include "common/model/features.h"
#include "common/route/alike_types.h"
#include "common/route/schedule.h"

/* When routes count as long and full: in customers, and as a share of the capacity. Set by judgement, not tuned. */
enum { LONG_ROUTE = 25 };
#define FULL_ROUTE 0.75

/* The share of its stops that another plan's route must have in a subproblem, to be of use to the crossover there. Set
 * by judgement, not tuned. */
#define LEAST_WITHIN 0.7

static void collect(Subproblem *subproblem, const WorkingPlan *plan, const Region *region) {
    const Network *network = plan->network;
    Excerpt *excerpt = &subproblem->spec.excerpt;
    for (int a = 0; a < region->absent.count; a++)
        list_append(&excerpt->customers, region->absent.items[a]);
    for (int s = 0; s < region->stations.count; s++)
        list_append(&excerpt->stations, region->stations.items[s]);
    for (int r = 0; r < region->routes.count; r++) {
        const Tour *tour = &plan->routes[region->routes.items[r]].tour;
        list_append(&subproblem->routes, region->routes.items[r]);
        tours_add(&subproblem->tours, *tour);
        for (int i = 0; i < tour->size; i++) {
            const Site *site = &network->sites[tour->sites[i]];
            if (site->customer != NONE)
                list_append(&excerpt->customers, site->customer);
            else if (site_is_station(site))
                list_append(&excerpt->stations, site->facility);
        }
    }
    list_make_set(&excerpt->customers);
    list_make_set(&excerpt->stations);
    excerpt->lockers = excerpt_find_lockers(network->problem, &excerpt->customers);
}

/* The excerpt's lists rise, and so this one does. */
static void list_sites(Subproblem *subproblem, const Network *network) {
    const Excerpt *excerpt = &subproblem->spec.excerpt;
    for (int c = 0; c < excerpt->customers.count; c++) {
        SiteRange sites = network_sites_of(network, excerpt->customers.items[c]);
        for (int site = sites.first; site < sites.end; site++)
            list_append(&subproblem->sites, site);
    }
    for (int s = 0; s < excerpt->stations.count; s++)
        list_append(&subproblem->sites, network->first_station + excerpt->stations.items[s]);
    for (int site = network->first_depot; site < network->site_count; site++)
        list_append(&subproblem->sites, site);
}

/* Spare vehicles go first to where customers are left out: one is held back for each such customer elsewhere. */
static int share_of_vehicles(const Subproblem *subproblem, const WorkingPlan *plan, int spare) {
    int customers = subproblem->spec.excerpt.customers.count;
    if (customers == plan->network->problem->customer_count)
        return spare;
    double share = subproblem->left_out.unassigned
                       ? (double)spare * subproblem->left_out.unassigned / plan->available.absent
                       : max(0, (double)spare - plan->available.absent) * customers / plan->available.all;
    return (int)min(min(ceil(share), spare), customers);
}

static void list_limits(Subproblem *subproblem, const Network *network) {
    for (int t = 0; t < network->usable_count; t++)
        list_append(&subproblem->limits, limit_at(network, network->ranked_types[t]->start));
    for (const int *site = subproblem->sites.items; *site < network->first_depot; site++)
        if (limit_at(network, *site) != NONE)
            list_append(&subproblem->limits, limit_at(network, *site));
    list_make_set(&subproblem->limits);
    for (int l = 0; l < subproblem->limits.count; l++) {
        list_append(&subproblem->amounts, 0);
        list_append(&subproblem->extra, 0);
    }
}

/* How much of the site's limit the subproblem would like, beyond what its routes hold. A parcel may move into each
 * locker that it is not in. */
static int wanted_at(const Subproblem *subproblem, const WorkingPlan *plan, int site) {
    int customer = plan->network->sites[site].customer;
    return customer == NONE ? share_of_vehicles(subproblem, plan, limits_room_at(&plan->limits, site))
                            : plan->customers[customer].site != site;
}

/* A subproblem keeps what its routes hold, and gets as much of what is spare as it could use. */
static void share_limits(Subproblem *subproblem, WorkingPlan *plan) {
    const Network *network = plan->network;
    list_limits(subproblem, network);
    for (const int *site = subproblem->sites.items; site < subproblem->sites.items + subproblem->sites.count; site++) {
        int at = subproblem_find_limit(subproblem, network, *site);
        if (at == NONE || (*site >= network->first_depot &&
                           *site != network->types[network->sites[*site].facility].representative->start))
            continue;
        int granted = imin(wanted_at(subproblem, plan, *site), limits_room_at(&plan->limits, *site));
        limits_book(&plan->limits, *site, granted);
        subproblem->extra.items[at] += granted;
        subproblem->amounts.items[at] += granted;
    }
    for (const Tour *tour = subproblem->tours.items; tour < subproblem->tours.items + subproblem->tours.count; tour++)
        for (int i = 0; i < tour->size; i++)
            if (subproblem_find_limit(subproblem, network, tour->sites[i]) != NONE)
                subproblem->amounts.items[subproblem_find_limit(subproblem, network, tour->sites[i])]++;
}

static int amount_of(const Subproblem *subproblem, int limit) {
    int at = list_find(&subproblem->limits, limit);
    return at == NONE ? 0 : subproblem->amounts.items[at];
}

/* Alike types share a limit, and get their vehicles in turn. */
static void state_amounts(Subproblem *subproblem, const Network *network) {
    Excerpt *excerpt = &subproblem->spec.excerpt;
    for (int v = 0; v < network->problem->vehicle_count; v++)
        list_append(&excerpt->vehicles, 0);
    for (int t = 0; t < network->usable_count; t++) {
        int left = amount_of(subproblem, limit_at(network, network->ranked_types[t]->start));
        for (const VehicleType *type = network->ranked_types[t]; type && left; type = type->next_alike)
            left -= excerpt->vehicles.items[type->index] = imin(left, type->vehicle->count);
    }
    tours_spread_over_types(network, &subproblem->tours);
    for (int l = 0; l < excerpt->lockers.count; l++)
        list_append(&excerpt->slots,
                    amount_of(subproblem, limit_of_locker(network->problem, excerpt->lockers.items[l])));
}

Subproblem *subproblem_open(WorkingPlan *plan, const Region *region) {
    Subproblem *subproblem = allocate(1, sizeof *subproblem);
    *subproblem = (Subproblem){.cell = NONE};
    for (int a = 0; a < region->absent.count; a++)
        rank_leave_out(&subproblem->left_out, &plan->network->problem->customers[region->absent.items[a]], 1);
    collect(subproblem, plan, region);
    list_sites(subproblem, plan->network);
    share_limits(subproblem, plan);
    state_amounts(subproblem, plan->network);
    for (Tour *tour = subproblem->tours.items; tour < subproblem->tours.items + subproblem->tours.count; tour++)
        for (int i = 0; i < tour->size; i++)
            tour->sites[i] = list_find(&subproblem->sites, tour->sites[i]);
    for (int c = 0; c < subproblem->spec.excerpt.customers.count; c++)
        working_plan_set_out(plan, subproblem->spec.excerpt.customers.items[c], true);
    return subproblem;
}

bool subproblem_check(const Subproblem *subproblem, const Network *whole, const Tours *tours, Score *score,
                      Violations *violations) {
    const Excerpt *excerpt = &subproblem->spec.excerpt;
    Problem *problem = excerpt_is_whole(whole->problem, excerpt) ? NULL : excerpt_problem(whole->problem, excerpt);
    Network *network = problem ? network_new(problem, DISTANCES_ON_DEMAND) : NULL;
    Plan plan = {0};
    bool valid = schedule_checked(network ? network : whole, tours, DEPARTURES_AS_GIVEN, &plan, violations);
    *score = plan.totals.score;
    plan_free(&plan);
    network_free(network);
    problem_free(problem);
    return valid;
}

Tours subproblem_to_whole(const Subproblem *subproblem, const Tours *tours) {
    Tours whole = tours_copy(tours);
    for (Tour *tour = whole.items; tour < whole.items + whole.count; tour++)
        for (int i = 0; i < tour->size; i++)
            tour->sites[i] = subproblem->sites.items[tour->sites[i]];
    return whole;
}

Tours subproblem_restrict(const Subproblem *subproblem, const WorkingPlan *other) {
    const List *customers = &subproblem->spec.excerpt.customers;
    List routes = {0};
    Tours within = {0};
    for (int c = 0; c < customers->count; c++) {
        int route = other->customers[customers->items[c]].route;
        if (route != NONE)
            list_append(&routes, route);
    }
    list_make_set(&routes);
    for (int r = 0; r < routes.count; r++) {
        const Tour *tour = &other->routes[routes.items[r]].tour;
        Tour kept = {allocate((size_t)tour->size, sizeof(int)), 0, tour->departure};
        for (int i = 0; i < tour->size; i++)
            if ((kept.sites[kept.size] = list_find(&subproblem->sites, tour->sites[i])) != NONE)
                kept.size++;
        if (kept.size - 2 >= LEAST_WITHIN * (tour->size - 2))
            *APPEND(within.items, within.count) = kept;
        else
            free(kept.sites);
    }
    free(routes.items);
    return within;
}

void subproblem_close(Subproblem *subproblem, WorkingPlan *plan, const Tours *tours) {
    Excerpt *excerpt = &subproblem->spec.excerpt;
    for (int l = 0; l < subproblem->limits.count; l++)
        plan->limits.spare[subproblem->limits.items[l]] += subproblem->extra.items[l];
    for (int r = 0; tours && r < subproblem->routes.count; r++)
        working_plan_remove_route(plan, subproblem->routes.items[r]);
    for (int t = 0; tours && t < tours->count; t++)
        working_plan_add_route(plan, tours->items[t]);
    for (int c = 0; c < excerpt->customers.count; c++)
        working_plan_set_out(plan, excerpt->customers.items[c], false);
    excerpt_free(excerpt);
    tours_free(&subproblem->tours);
    free(subproblem->routes.items);
    free(subproblem->sites.items);
    free(subproblem->limits.items);
    free(subproblem->amounts.items);
    free(subproblem->extra.items);
    free(subproblem);
}

bool subproblem_has_long_full_routes(const Subproblem *subproblem, const Network *network) {
    const List *customers = &subproblem->spec.excerpt.customers;
    return customers->count >= LONG_ROUTE * subproblem->tours.count &&
           problem_full_loads(network->problem, customers) >= FULL_ROUTE * subproblem->tours.count;
}
