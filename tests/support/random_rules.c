/* Gives a random problem some of the rules for real fleets. */
#include "tests/support/harness.h"
#include "tests/support/problems.h"

static double whole(Random *random, int low, int high) { return random_between(random, low, high); }

static List some_skills(Random *random, Problem *problem, double chance) {
    static const char *const NAMES[] = {"fridge", "lift"};
    List skills = {arena_allocate(&problem->texts, COUNT_OF(NAMES), sizeof(int))};
    for (int i = 0; i < COUNT_OF(NAMES); i++) {
        int skill = problem_skill(problem, NAMES[i]);
        if (random_chance(random, chance))
            list_push(&skills, skill);
    }
    return skills;
}

static void add_breaks(Random *random, Vehicle *vehicle) {
    vehicle->break_count = random_chance(random, 0.7) ? 1 : 2;
    for (int b = 0; b < vehicle->break_count; b++) {
        double opens = 180 * b + whole(random, 20, 150);
        vehicle->breaks[b] =
            (Break){whole(random, 10, 45), {opens, opens + whole(random, 0, 120)}, random_chance(random, 0.5)};
    }
}

static void add_to_vehicle(Random *random, Problem *problem, Vehicle *vehicle, unsigned extras) {
    if (extras & WITH_LOADS)
        vehicle->capacity[1] = whole(random, 8, 20);
    if (extras & WITH_SKILLS)
        vehicle->skills = some_skills(random, problem, 0.7);
    if (extras & WITH_LIMITS) {
        vehicle->max_distance = random_chance(random, 0.7) ? whole(random, 80, 200) : INFINITY;
        vehicle->max_orders = random_chance(random, 0.5) ? random_between(random, 2, 5) : UNLIMITED;
    }
    if (extras & WITH_SPEED_FACTORS)
        vehicle->speed_factor = 0.7 + 0.2 * random_below(random, 4);
    if (extras & WITH_DAY) {
        vehicle->max_duration = random_chance(random, 0.7) ? whole(random, 150, 400) : INFINITY;
        vehicle->regular_duration = whole(random, 100, 250);
        vehicle->costs.duration = extras & WITH_COSTS ? whole(random, 0, 2) * 10 : 0;
        vehicle->costs.overtime = extras & WITH_COSTS ? whole(random, 0, 1) * 15 : 0;
    }
    if (extras & WITH_BREAKS)
        add_breaks(random, vehicle);
}

static void add_to_customer(Random *random, Problem *problem, Customer *customer, unsigned extras) {
    OrderTerms *terms = problem_edit_terms(problem, customer);
    double demand[MOST_LOADS] = {customer->demand[0], whole(random, 0, 6)}, pickup[MOST_LOADS] = {0};
    if (extras & WITH_PICKUPS && random_chance(random, 0.5)) {
        pickup[0] = whole(random, 1, 14);
        pickup[1] = whole(random, 0, 5);
        demand[0] = demand[1] = random_chance(random, 0.5) ? 0 : demand[1];
    }
    customer->demand = problem_amounts(problem, demand);
    terms->pickup = problem_amounts(problem, pickup);
    if (extras & WITH_SKILLS)
        terms->needs = some_skills(random, problem, 0.2);
    terms->optional = extras & WITH_PENALTIES && problem->objective == OBJECTIVE_COST && random_chance(random, 0.5);
    terms->penalty = terms->optional ? whole(random, 0, 40) : 0;
    terms->priority = extras & WITH_PRIORITIES && !terms->optional ? random_below(random, 3) : 0;
}

static Vehicle *add_copy(Problem *problem, const char *id) {
    Vehicle *copy = problem_add_vehicle(problem, id);
    id = copy->id;
    *copy = problem->vehicles[0];
    copy->id = id;
    return copy;
}

static void add_van_under_way(Random *random, Problem *problem) {
    Vehicle *van = add_copy(problem, "under way");
    van->count = 1;
    van->under_way = true;
    van->depot = van->start;
    van->start = random_below(random, problem->location_count);
    van->collected[0] = whole(random, 0, 8);
    for (int c = 0; c < problem->customer_count; c++)
        if (random_chance(random, 0.2))
            problem_edit_terms(problem, &problem->customers[c])->carrier = problem->vehicle_count - 1;
}

void random_rules(Random *random, Problem *problem, unsigned extras) {
    if (extras & WITH_LOADS) {
        problem->loads[0].id = "weight";
        problem->loads[1].id = "volume";
        problem->load_count = 2;
    }
    for (int v = 0; v < problem->vehicle_count; v++)
        add_to_vehicle(random, problem, &problem->vehicles[v], extras);
    for (int c = 0; c < problem->customer_count; c++)
        add_to_customer(random, problem, &problem->customers[c], extras);
    for (int l = 0; l < problem->location_count && extras & WITH_PARKING; l++)
        problem->locations[l].parking = whole(random, 0, 2) * 4;
    if (extras & WITH_UNDER_WAY)
        add_van_under_way(random, problem);
    for (int v = 0, copies = extras & WITH_ALIKE_TYPES ? random_between(random, 1, 30) : 0; v < copies; v++) {
        problem->vehicles->count = 1;
        add_copy(problem, phrase("van %d", v).text);
    }
}
