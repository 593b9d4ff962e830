/* Problems and tours for tests. */
#pragma once

#include "common/base/random.h"
#include "common/model/check.h"
#include "common/route/tour.h"

/* `text` with ' for each ", which keeps JSON readable in C. To be freed. */
char *requote(const char *text);

/* Parses such a text. The test ends if it is not a valid problem. */
Problem *problem_from(const char *text);

/* A problem on a line, at 60 km/h, so that kilometres are minutes. The location "0" is the depot, and there are
 * others at "10" to "90" and "-10" to "-30". `members` are the rest of the problem file. */
Problem *line_problem(const char *members);

/* A network that owns its problem. */
Network *line_network(const char *members);
void line_network_free(Network *network);

/* The tour of vehicle type 0 through the named customers ("A", or "A/1" for an option), stations and "reload",
 * leaving when its shift starts. Its sites are in `sites`. */
Tour tour_of(const Network *network, const char *stops, int *sites);
/* Such tours, separated by '|'. */
Tours tours_of(const Network *network, const char *routes);

/* Schedules and checks. The plan is to be freed. */
bool plan_of(const Network *network, const Tours *tours, Plan *plan);

typedef enum {
    WITH_BATTERIES = 1 << 0,
    WITH_SWAPS = 1 << 1,
    WITH_FULL_RECHARGE = 1 << 2,
    WITH_LEVELS = 1 << 3, /* part-charged starts, a reserve, a final charge, a cap on power */
    WITH_OPENING_HOURS = 1 << 4,
    WITH_OPTIONS = 1 << 5,
    WITH_LOCKERS = 1 << 6,
    WITH_OPEN_ROUTES = 1 << 7,
    WITH_MIXED_FLEET = 1 << 8,
    WITH_MATRIX = 1 << 9,
    WITH_DURATIONS = 1 << 10,
    WITH_COSTS = 1 << 11,
    /* Those so far fit the constant-time evaluator. */
    CONSTANT_EXTRAS = (1 << 12) - 1,
    WITH_TRAFFIC = 1 << 12,
    WITH_PHYSICS = 1 << 13, /* energy by load, speed and climb */
    WITH_SOFT_WINDOWS = 1 << 14,
    WITH_RELOADS = 1 << 15,
    WITH_TARIFFS = 1 << 16, /* chargers of different power and price */
    WITH_MAX_CHARGES = 1 << 17,
    WITH_MISSING_ROADS = 1 << 18,
    ALL_EXTRAS = (1 << 19) - 1,
    /* The rules for real fleets. */
    WITH_LOADS = 1 << 19,
    WITH_PICKUPS = 1 << 20,
    WITH_SKILLS = 1 << 21,
    WITH_LIMITS = 1 << 22, /* on distance and orders */
    WITH_PARKING = 1 << 23,
    WITH_SPEED_FACTORS = 1 << 24,
    WITH_PRIORITIES = 1 << 25,
    WITH_PENALTIES = 1 << 26,
    WITH_DAY = 1 << 27, /* its limit and its price */
    WITH_BREAKS = 1 << 28,
    WITH_UNDER_WAY = 1 << 29,
    WITH_ALIKE_TYPES = 1 << 30,
    FLEET_RULES = INT_MAX - ALL_EXTRAS,
    ALL_RULES = INT_MAX,
} Extra;

Problem *random_problem(Random *random, int customers, int stations, unsigned extras);
/* Its last step. */
void random_rules(Random *random, Problem *problem, unsigned extras);
