#include "common/model/travel.h"
#include "tests/support/harness.h"
#include "tests/support/problems.h"

typedef struct {
    Random *random;
    Problem *problem;
    unsigned extras;
} Maker;

static bool sometimes(const Maker *maker, Extra extra) {
    return (maker->extras & extra) && random_chance(maker->random, 0.5);
}

static double between(const Maker *maker, double low, double high) {
    return low + (high - low) * random_unit(maker->random);
}

static int add_place(const Maker *maker, double radius) {
    Location *location = problem_add_location(maker->problem, phrase("L%d", maker->problem->location_count).text);
    location->x = round(between(maker, -radius, radius));
    location->y = round(between(maker, -radius, radius));
    location->elevation = round(between(maker, 0, 200));
    return maker->problem->location_count - 1;
}

/* Now and then a place that is there already. */
static int some_place(const Maker *maker) {
    return random_chance(maker->random, 0.1) ? random_below(maker->random, maker->problem->location_count)
                                             : add_place(maker, 25);
}

static Window some_window(const Maker *maker) {
    double opens = round(between(maker, 0, 300));
    return random_chance(maker->random, 0.3) ? ALWAYS : (Window){opens, opens + round(between(maker, 30, 250))};
}

static void equip(const Maker *maker, Vehicle *vehicle) {
    vehicle_electrify(vehicle, round(between(maker, 10, 24)));
    vehicle->battery.initial *= sometimes(maker, WITH_LEVELS) ? 0.6 : 1;
    vehicle->battery.reserve = sometimes(maker, WITH_LEVELS) ? 1.5 : 0;
    vehicle->battery.final = sometimes(maker, WITH_LEVELS) ? 4 : 0;
    vehicle->battery.max_power = sometimes(maker, WITH_LEVELS) ? 20 : INFINITY;
    vehicle->max_charges = sometimes(maker, WITH_MAX_CHARGES) ? random_below(maker->random, 3) : UNLIMITED;
}

static void add_vehicle(const Maker *maker, const char *id, bool first) {
    Vehicle *vehicle = problem_add_vehicle(maker->problem, id);
    vehicle->start = first ? 0 : add_place(maker, 15);
    vehicle->shift = (Window){first ? 0 : 40, 600};
    vehicle->latest_departure = random_chance(maker->random, 0.3) ? 120 : INFINITY;
    vehicle->capacity[0] = round(between(maker, 15, 45));
    vehicle->count = random_chance(maker->random, 0.4) ? random_between(maker->random, 1, 3) : UNLIMITED;
    vehicle->open = sometimes(maker, WITH_OPEN_ROUTES);
    vehicle->reloads = (maker->extras & WITH_RELOADS) != 0;
    vehicle->reload = 10;
    vehicle->consumption =
        maker->extras & WITH_PHYSICS ? (Consumption){0.12, 0.002, 3e-5, 0.005, 5e-5} : (Consumption){.base = 0.25};
    if (maker->extras & WITH_BATTERIES && (first || random_chance(maker->random, 0.5)))
        equip(maker, vehicle);
    if (maker->extras & WITH_COSTS)
        vehicle->costs =
            (VehicleCosts){round(between(maker, 0, 60)), 0.2, 0.3, 20, sometimes(maker, WITH_COSTS) ? 10 : 0, 45};
}

static void add_station(const Maker *maker, int index) {
    static const double POWERS[] = {11, 22, 50, 100};
    int location = some_place(maker);
    Station *station = problem_add_station(maker->problem, phrase("S%d", index).text);
    station->location = location;
    station->kind = sometimes(maker, WITH_SWAPS) ? STATION_SWAP : STATION_CHARGER;
    station->power = maker->extras & WITH_TARIFFS ? POWERS[random_below(maker->random, COUNT_OF(POWERS))] : 22;
    station->duration = random_chance(maker->random, 0.5) ? 5 : 0;
    station->window = sometimes(maker, WITH_OPENING_HOURS) ? some_window(maker) : ALWAYS;
    if (maker->extras & WITH_TARIFFS)
        station->costs = (StationCosts){random_below(maker->random, 4), between(maker, 0.1, 0.8),
                                        random_below(maker->random, 2) * 10};
}

static void add_customer(const Maker *maker, int index) {
    problem_add_customer(maker->problem, phrase("C%d", index).text)->demand =
        problem_amounts(maker->problem, (double[MOST_LOADS]){round(between(maker, 0, 12))});
    bool locker = sometimes(maker, WITH_LOCKERS);
    int places = sometimes(maker, WITH_OPTIONS) ? 2 : locker && random_chance(maker->random, 0.3) ? 0 : 1;
    for (int i = 0; i < places; i++) {
        Option *option = problem_add_option(maker->problem);
        option->location = some_place(maker);
        option->window = some_window(maker);
        option->service = round(between(maker, 0, 15));
    }
    if (locker)
        problem_add_option(maker->problem)->locker = random_below(maker->random, maker->problem->locker_count);
}

static void add_roads(const Maker *maker) {
    Problem *problem = maker->problem;
    int size = problem->location_count;
    double *distances = allocate((size_t)size * (size_t)size, sizeof(double));
    double *durations = maker->extras & WITH_DURATIONS ? allocate((size_t)size * (size_t)size, sizeof(double)) : NULL;
    for (int cell = 0; cell < size * size; cell++) {
        bool missing =
            maker->extras & WITH_MISSING_ROADS && cell / size != cell % size && random_chance(maker->random, 0.25);
        distances[cell] =
            missing ? INFINITY : round(travel_distance(problem, cell / size, cell % size) * between(maker, 0.6, 1.6));
        if (durations)
            durations[cell] = round(distances[cell] * between(maker, 0.9, 2));
    }
    problem->travel.metric = METRIC_MATRIX;
    problem->travel.distances = distances;
    problem->travel.durations = durations;
}

Problem *random_problem(Random *random, int customers, int stations, unsigned extras) {
    Problem *problem = problem_new();
    Maker maker = {random, problem, extras};
    add_place(&maker, 5);
    add_vehicle(&maker, "van", true);
    if (extras & WITH_MIXED_FLEET)
        add_vehicle(&maker, "other", false);
    for (int s = 0; s < stations && extras & WITH_BATTERIES; s++)
        add_station(&maker, s);
    for (int l = 0; l < 2 && extras & WITH_LOCKERS; l++) {
        int location = some_place(&maker);
        Locker *locker = problem_add_locker(problem, phrase("P%d", l).text);
        *locker = (Locker){locker->id, location, random_between(random, 1, 3), 4, some_window(&maker)};
    }
    for (int c = 0; c < customers; c++)
        add_customer(&maker, c);
    if (extras & WITH_MATRIX)
        add_roads(&maker);
    for (int step = 0; step < (extras & WITH_TRAFFIC ? 4 : 1); step++)
        problem_add_speed(problem, 90.0 * step, round(between(&maker, 25, 60)) / (problem->travel.durations ? 45 : 1));
    problem->recharge = extras & WITH_FULL_RECHARGE ? RECHARGE_FULL : RECHARGE_PARTIAL;
    problem->windows = extras & WITH_SOFT_WINDOWS ? WINDOWS_SOFT : WINDOWS_HARD;
    problem->objective = extras & WITH_COSTS          ? OBJECTIVE_COST
                         : extras & WITH_SOFT_WINDOWS ? OBJECTIVE_TARDINESS
                                                      : (Objective)random_below(random, 2);
    if (extras & FLEET_RULES)
        random_rules(random, problem, extras);
    return problem;
}
