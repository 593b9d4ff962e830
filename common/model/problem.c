#include "common/model/problem.h"

#include <stdlib.h>
#include <string.h>

#include "common/base/text.h"

const char *const OBJECTIVE_NAMES[] = {"vehicles-distance", "distance", "tardiness", "cost", NULL};
const char *const RECHARGE_NAMES[] = {"partial", "full", NULL};
const char *const WINDOWS_NAMES[] = {"hard", "soft", NULL};
const char *const METRIC_NAMES[] = {"euclidean", "haversine", "matrix", NULL};
const char *const ROUNDING_NAMES[] = {"none", "nearest", "truncate1", NULL};
const char *const DISTANCE_UNIT_NAMES[] = {"km", "m", "mi", "none", NULL};
const char *const TIME_UNIT_NAMES[] = {"min", "s", "h", "none", NULL};
const char *const STATION_KIND_NAMES[] = {"charger", "swap", NULL};

static const double NO_AMOUNTS[MOST_LOADS];
static const OrderTerms USUAL_TERMS = {.pickup = NO_AMOUNTS, .carrier = NONE};

Problem *problem_new(void) {
    Problem *problem = allocate(1, sizeof *problem);
    problem->name = "";
    problem->load_count = 1;
    problem->travel.detour = 1;
    return problem;
}

/* It copies everything, and then clears what problem_free frees. So a new field is never lost, and a new list that is
 * forgotten here is freed twice, which the tests notice. */
Problem *problem_new_like(const Problem *other) {
    Problem *problem = duplicate(other, 1, sizeof *other);
    problem->travel.distances = problem->travel.durations = NULL;
    problem->travel.steps = duplicate(other->travel.steps, (size_t)other->travel.step_count, sizeof(SpeedStep));
    problem->skills = duplicate(other->skills, (size_t)other->skill_count, sizeof *other->skills);
    problem->locations = NULL;
    problem->vehicles = NULL;
    problem->stations = NULL;
    problem->lockers = NULL;
    problem->customers = NULL;
    problem->options = NULL;
    problem->location_count = problem->vehicle_count = problem->station_count = 0;
    problem->locker_count = problem->customer_count = problem->option_count = 0;
    problem->location_ids = problem->vehicle_ids = problem->station_ids = (Names){0};
    problem->locker_ids = problem->customer_ids = problem->skill_ids = (Names){0};
    problem->texts = (Arena){0};
    return problem;
}

void problem_free(Problem *problem) {
    if (!problem)
        return;
    free(problem->travel.distances);
    free(problem->travel.durations);
    free(problem->travel.steps);
    free(problem->locations);
    free(problem->vehicles);
    free(problem->stations);
    free(problem->lockers);
    free(problem->customers);
    free(problem->options);
    free(problem->skills);
    names_free(&problem->skill_ids);
    names_free(&problem->location_ids);
    names_free(&problem->vehicle_ids);
    names_free(&problem->station_ids);
    names_free(&problem->locker_ids);
    names_free(&problem->customer_ids);
    arena_free(&problem->texts);
    free(problem);
}

/* Replaces `*id` by the problem's own copy. False if the id is taken. */
static bool claim(Problem *problem, Names *ids, const char **id) {
    *id = arena_text(&problem->texts, *id, strlen(*id));
    return names_add(ids, *id);
}

Location *problem_add_location(Problem *problem, const char *id) {
    if (!claim(problem, &problem->location_ids, &id))
        return NULL;
    Location *location = APPEND(problem->locations, problem->location_count);
    *location = (Location){.id = id, .x = NAN, .y = NAN, .lat = NAN, .lon = NAN};
    return location;
}

Vehicle *problem_add_vehicle(Problem *problem, const char *id) {
    if (!claim(problem, &problem->vehicle_ids, &id))
        return NULL;
    Vehicle *vehicle = APPEND(problem->vehicles, problem->vehicle_count);
    *vehicle = (Vehicle){
        .id = id,
        .count = UNLIMITED,
        .max_charges = UNLIMITED,
        .shift = ALWAYS,
        .latest_departure = INFINITY,
        .max_orders = UNLIMITED,
        .depot = NONE,
        .max_duration = INFINITY,
        .regular_duration = INFINITY,
        .max_distance = INFINITY,
        .speed_factor = 1,
        .battery = {.capacity = INFINITY, .initial = INFINITY, .max_power = INFINITY},
    };
    for (int load = 0; load < MOST_LOADS; load++)
        vehicle->capacity[load] = INFINITY;
    return vehicle;
}

Station *problem_add_station(Problem *problem, const char *id) {
    if (!claim(problem, &problem->station_ids, &id))
        return NULL;
    Station *station = APPEND(problem->stations, problem->station_count);
    *station = (Station){.id = id, .window = ALWAYS};
    return station;
}

Locker *problem_add_locker(Problem *problem, const char *id) {
    if (!claim(problem, &problem->locker_ids, &id))
        return NULL;
    Locker *locker = APPEND(problem->lockers, problem->locker_count);
    *locker = (Locker){.id = id, .capacity = UNLIMITED, .window = ALWAYS};
    return locker;
}

Customer *problem_add_customer(Problem *problem, const char *id) {
    if (!claim(problem, &problem->customer_ids, &id))
        return NULL;
    Customer *customer = APPEND(problem->customers, problem->customer_count);
    *customer =
        (Customer){.id = id, .demand = NO_AMOUNTS, .terms = &USUAL_TERMS, .first_option = problem->option_count};
    return customer;
}

Option *problem_add_option(Problem *problem) {
    problem->customers[problem->customer_count - 1].option_count++;
    Option *option = APPEND(problem->options, problem->option_count);
    *option = (Option){.locker = NONE, .location = NONE, .window = ALWAYS};
    return option;
}

const double *problem_amounts(Problem *problem, const double *amounts) {
    size_t count = (size_t)problem->load_count;
    return memcpy(arena_allocate(&problem->texts, count, sizeof *amounts), amounts, count * sizeof *amounts);
}

OrderTerms *problem_edit_terms(Problem *problem, Customer *customer) {
    OrderTerms *terms = arena_allocate(&problem->texts, 1, sizeof *terms);
    *terms = *customer->terms;
    customer->terms = terms;
    return terms;
}

int problem_skill(Problem *problem, const char *name) {
    int skill = names_find(&problem->skill_ids, name);
    if (skill != NONE || problem->skill_count == MOST_SKILLS)
        return skill;
    claim(problem, &problem->skill_ids, &name);
    *APPEND(problem->skills, problem->skill_count) = name;
    return problem->skill_count - 1;
}

void problem_add_speed(Problem *problem, double from, double speed) {
    *APPEND(problem->travel.steps, problem->travel.step_count) = (SpeedStep){from, speed};
}

void problem_set_name(Problem *problem, const char *name, size_t length) {
    problem->name = arena_text(&problem->texts, name, text_valid_length(name, length));
}

void vehicle_electrify(Vehicle *vehicle, double capacity) {
    vehicle->electric = true;
    vehicle->battery = (Battery){.capacity = capacity, .initial = capacity, .max_power = INFINITY};
}

bool problem_has_costs(const Problem *problem) {
    double sum = 0;
    for (int v = 0; v < problem->vehicle_count; v++) {
        const VehicleCosts *costs = &problem->vehicles[v].costs;
        if (problem->vehicles[v].count)
            sum += costs->fixed + costs->distance + costs->energy + costs->driving + costs->service + costs->tardiness +
                   costs->duration + costs->overtime;
    }
    for (int s = 0; s < problem->station_count; s++) {
        const StationCosts *costs = &problem->stations[s].costs;
        sum += costs->visit + costs->energy + costs->time;
    }
    for (int c = 0; c < problem->customer_count && sum == 0 && problem->objective == OBJECTIVE_COST; c++)
        sum += problem->customers[c].terms->penalty;
    return sum > 0 || problem->has_costs_elsewhere;
}

bool problem_is_geographic(const Problem *problem) {
    int balance = 0;
    for (int i = 0; i < problem->location_count; i++)
        balance += !isnan(problem->locations[i].lat) - !isnan(problem->locations[i].x);
    return problem->travel.metric == METRIC_MATRIX
               ? balance > 0 || (balance == 0 && problem->location_count && !isnan(problem->locations->lat))
               : problem->travel.metric == METRIC_HAVERSINE;
}
