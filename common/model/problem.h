/* A routing problem, as its file states it (docs/problem-file.md). Times are in the problem's time unit;
 * speeds, power and time costs are per hour. A bound that is left out is INFINITY, or UNLIMITED. */
#pragma once

#include <limits.h>
#include <math.h>

#include "common/base/error.h"
#include "common/base/list.h"
#include "common/base/memory.h"
#include "common/base/names.h"

/* A limit holds if it is missed by no more than this. */
#define TOLERANCE 1e-6

enum { NONE = -1, UNLIMITED = INT_MAX };

enum {
    MOST_CUSTOMERS = 1000000,
    MOST_LOCATIONS = 3000000,
    MOST_MATRIX_LOCATIONS = 5000,
    MOST_OPTIONS = 64, /* of one customer */
    MOST_VEHICLE_TYPES = 5000,
    MOST_STATIONS = 5000,
    MOST_LOCKERS = 100000,
    MOST_SPEED_STEPS = 2016,
    MOST_ID_BYTES = 200,
    MOST_LOADS = 8,
    MOST_SKILLS = 20000, /* different ones */
    MOST_BREAKS = 4,
    MOST_DETAILS = 100, /* of one customer */
    MOST_DETAIL_BYTES = 4000,
    HIGHEST_PRIORITY = 9,
};

typedef enum { OBJECTIVE_VEHICLES_DISTANCE, OBJECTIVE_DISTANCE, OBJECTIVE_TARDINESS, OBJECTIVE_COST } Objective;
typedef enum { RECHARGE_PARTIAL, RECHARGE_FULL } Recharge;
typedef enum { WINDOWS_HARD, WINDOWS_SOFT } Windows;
typedef enum { METRIC_EUCLIDEAN, METRIC_HAVERSINE, METRIC_MATRIX } Metric;
typedef enum { ROUNDING_NONE, ROUNDING_NEAREST, ROUNDING_TRUNCATE1 } Rounding;
typedef enum { DISTANCE_KM, DISTANCE_M, DISTANCE_MI, DISTANCE_NONE } DistanceUnit;
typedef enum { TIME_MIN, TIME_S, TIME_H, TIME_NONE } TimeUnit;
typedef enum { STATION_CHARGER, STATION_SWAP } StationKind;

/* The words for these, in files and on the command line. Each list ends in NULL. */
extern const char *const OBJECTIVE_NAMES[], *const RECHARGE_NAMES[], *const WINDOWS_NAMES[];
extern const char *const METRIC_NAMES[], *const ROUNDING_NAMES[], *const STATION_KIND_NAMES[];
extern const char *const DISTANCE_UNIT_NAMES[], *const TIME_UNIT_NAMES[];

/* Bounds the start of service. */
typedef struct {
    double opens, closes;
} Window;

#define ALWAYS ((Window){0, INFINITY})

typedef struct {
    const char *id;
    double x, y, lat, lon; /* NaN where not given */
    double elevation, parking;
} Location;

/* From this time on vehicles drive at `speed`, which with a duration matrix is a factor instead. */
typedef struct {
    double from, speed;
} SpeedStep;

typedef struct {
    Metric metric;
    Rounding rounding;
    double detour;
    double *distances, *durations; /* square or NULL; INFINITY in both where there is no road */
    SpeedStep *steps;              /* at least one */
    int step_count;
} Travel;

typedef struct {
    double capacity, initial, reserve, final, max_power;
} Battery;

typedef struct {
    double base, load, speed_squared, climb, climb_load;
} Consumption;

typedef struct {
    double fixed, distance, energy, driving, service, tardiness, duration, overtime;
} VehicleCosts;

/* A kind of load, such as weight. Either text may be NULL. */
typedef struct {
    const char *id, *unit;
} LoadKind;

typedef struct {
    double duration;
    Window window;
    bool elapsed; /* the window is counted from the departure, and not by the clock */
} Break;

/* A type of vehicle. */
typedef struct {
    const char *id;
    int count, start, end, max_charges, max_orders;
    int depot; /* where it reloads, or NONE for its start */
    bool open, electric, reloads;
    bool under_way;                  /* it has left with some goods aboard, and gets others only by a reload */
    bool states_end, states_initial; /* its file does, so that they do not follow a changed start or capacity */
    Window shift;
    double latest_departure, reload;
    double capacity[MOST_LOADS], collected[MOST_LOADS]; /* by load */
    List skills;                                        /* rising */
    double max_duration, regular_duration, max_distance, speed_factor;
    Break breaks[MOST_BREAKS];
    int break_count;
    Battery battery; /* of a fuel vehicle: without limit */
    Consumption consumption;
    VehicleCosts costs;
} Vehicle;

typedef struct {
    double visit, energy, time;
} StationCosts;

typedef struct {
    const char *id;
    int location;
    StationKind kind;
    double power, duration;
    Window window;
    StationCosts costs;
} Station;

typedef struct {
    const char *id;
    int location, capacity;
    double service;
    Window window;
} Locker;

/* One way to serve a customer: at a locker or, if that is NONE, at a location. */
typedef struct {
    int locker, location;
    Window window;
    double service;
} Option;

typedef struct {
    const char *key, *text;
} Detail;

/* What few customers state. Those that state none of it share one. */
typedef struct {
    const double *pickup; /* by load */
    List needs;           /* skills, rising */
    int priority;
    int carrier; /* the vehicle type that has its goods aboard, or NONE */
    bool optional;
    double penalty; /* for leaving an optional one out */
    const Detail *details;
    int detail_count;
} OrderTerms;

typedef struct {
    const char *id;
    const double *demand; /* by load */
    const OrderTerms *terms;
    int first_option, option_count;
} Customer;

typedef struct {
    const char *name;
    DistanceUnit distance_unit;
    TimeUnit time_unit;
    const char *energy_unit, *currency; /* labels, or NULL */
    LoadKind loads[MOST_LOADS];
    int load_count;      /* at least one */
    bool has_fleet_keys; /* its file has something that the first release cannot read */
    Objective objective;
    Recharge recharge;
    Windows windows;
    bool has_costs_elsewhere; /* it is an excerpt of a problem that has costs */
    Travel travel;
    Location *locations;
    Vehicle *vehicles;
    Station *stations;
    Locker *lockers;
    Customer *customers;
    Option *options;     /* of all customers, in their order */
    const char **skills; /* their names */
    int skill_count;
    int location_count, vehicle_count, station_count, locker_count, customer_count, option_count;
    Names location_ids, vehicle_ids, station_ids, locker_ids, customer_ids, skill_ids;
    Arena texts; /* and the small lists that its entries point to */
} Problem;

Problem *problem_new(void);
/* A problem with empty lists and no matrices, and otherwise a copy of `other`, whose texts it borrows. */
Problem *problem_new_like(const Problem *other);
void problem_free(Problem *problem);

/* Each adds an entry with the file format's defaults and a copy of `id`. NULL if the id is taken.
 * The address holds until the next entry of that kind is added. */
Location *problem_add_location(Problem *problem, const char *id);
Vehicle *problem_add_vehicle(Problem *problem, const char *id);
Station *problem_add_station(Problem *problem, const char *id);
Locker *problem_add_locker(Problem *problem, const char *id);
Customer *problem_add_customer(Problem *problem, const char *id);
/* To the customer that was added last. */
Option *problem_add_option(Problem *problem);
/* A copy in the problem of one amount for each of its loads. */
const double *problem_amounts(Problem *problem, const double *amounts);
/* Gives the customer terms of its own, to be changed. */
OrderTerms *problem_edit_terms(Problem *problem, Customer *customer);
/* The index of a skill, which is added if it is new. NONE if there would be too many. */
int problem_skill(Problem *problem, const char *name);
void problem_add_speed(Problem *problem, double from, double speed);
void problem_set_name(Problem *problem, const char *name, size_t length);

static inline int vehicle_depot(const Vehicle *vehicle) {
    return vehicle->depot == NONE ? vehicle->start : vehicle->depot;
}

/* Gives a vehicle a full battery with no further limits. */
void vehicle_electrify(Vehicle *vehicle, double capacity);

/* The length of an hour in the problem's time unit. */
static inline double problem_hour(const Problem *problem) {
    return problem->time_unit == TIME_MIN ? 60 : problem->time_unit == TIME_S ? 3600 : 1;
}

static inline double metres_in(DistanceUnit unit) {
    return unit == DISTANCE_M ? 1 : unit == DISTANCE_MI ? 1609.344 : 1000;
}

/* Whether any station, any optional customer, or any vehicle type that has vehicles, has a price. */
bool problem_has_costs(const Problem *problem);
/* Whether it is lat and lon, and not x and y, that say where its locations are. */
bool problem_is_geographic(const Problem *problem);
