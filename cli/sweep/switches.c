#include "cli/sweep/switches.h"

#include <string.h>

#include "common/base/numeric.h"
#include "common/base/text.h"
#include "common/json/field.h"

static bool read_yes(const Value *value, bool *yes, Error *error) {
    int word = find_word(value->text, WORDS("no", "yes", "false", "true"));
    *yes = word % 2 == 1;
    return word >= 0 || FAIL(error, "write yes or no");
}

static bool read_factor(const Value *value, double *factor, Error *error) {
    *factor = value->json.kind == JSON_NUMBER ? value->json.number : value->factor;
    return !range_complaint(*factor, POSITIVE) || FAIL(error, "write a factor above 0, like 1.5 or 150%%");
}

/* Each customer keeps up to `most` options, and with `doors_only` no locker if it has anything else. */
static void keep_options(Problem *problem, int most, bool doors_only) {
    int kept = 0;
    for (Customer *customer = problem->customers; customer < problem->customers + problem->customer_count; customer++) {
        const Option *options = &problem->options[customer->first_option];
        int count = customer->option_count;
        bool has_door = false;
        for (int o = 0; o < count; o++)
            has_door = has_door || options[o].locker == NONE;
        customer->first_option = kept;
        for (int o = 0; o < count && kept - customer->first_option < most; o++)
            if (!doors_only || !has_door || options[o].locker == NONE)
                problem->options[kept++] = options[o];
        customer->option_count = kept - customer->first_option;
    }
    problem->option_count = kept;
}

static bool deliver_home(const Value *value, Problem *problem, Error *error) {
    bool yes, ok = read_yes(value, &yes, error);
    keep_options(problem, UNLIMITED, yes);
    return ok;
}

static bool keep_first_place(const Value *value, Problem *problem, Error *error) {
    bool yes, ok = read_yes(value, &yes, error);
    keep_options(problem, yes ? 1 : UNLIMITED, false);
    return ok;
}

static bool scale_slots(const Value *value, Problem *problem, Error *error) {
    double factor;
    if (!read_factor(value, &factor, error))
        return false;
    for (Option *option = problem->options; option < problem->options + problem->option_count; option++) {
        Window *slot = &option->window;
        double growth = isfinite(slot->closes) ? (factor - 1) * (slot->closes - slot->opens) / 2 : 0;
        *slot = (Window){max(0, slot->opens - growth), slot->closes + growth};
    }
    return true;
}

/* A vehicle that is under way starts wherever it happens to be. */
static bool is_at_a_depot(const Problem *problem, const Station *station) {
    const Location *place = &problem->locations[station->location];
    for (const Vehicle *vehicle = problem->vehicles; vehicle < problem->vehicles + problem->vehicle_count; vehicle++) {
        int depots[] = {vehicle->end, vehicle->reloads ? vehicle_depot(vehicle) : vehicle->end,
                        vehicle->under_way ? vehicle->end : vehicle->start};
        for (int d = 0; d < COUNT_OF(depots); d++) {
            const Location *depot = &problem->locations[depots[d]];
            if (depot == place || (depot->x == place->x && depot->y == place->y) ||
                (depot->lat == place->lat && depot->lon == place->lon))
                return true;
        }
    }
    return false;
}

static bool remove_stations(const Value *value, Problem *problem, Error *error) {
    enum { NOTHING, CHARGERS, SWAPS, PUBLIC, KINDS };
    static const char *const NAMES[] = {"nothing", "chargers", "swaps", "public", NULL};
    bool removed[KINDS] = {false};
    Phrase words = phrase("%s", value->text);
    for (char *rest = words.text; rest;) {
        const char *word = strsep(&rest, "+");
        int kind = find_word(word, NAMES);
        if (kind < 0)
            return FAIL(error, "unknown kind of station; %s", suggest_word(word, NAMES).text);
        removed[kind] = true;
    }
    int kept = 0;
    for (const Station *station = problem->stations; station < problem->stations + problem->station_count; station++)
        if (!removed[station->kind == STATION_SWAP ? SWAPS : CHARGERS] &&
            (!removed[PUBLIC] || is_at_a_depot(problem, station)))
            problem->stations[kept++] = *station;
    problem->station_count = kept;
    return true;
}

/* "0.09@1.75": so much fuel for a unit of distance, at that price. */
static bool burn_fuel(const Value *value, Problem *problem, Error *error) {
    const char *at = strchr(value->text, '@');
    double consumption, price;
    if (find_word(value->text, WORDS("no", "false")) >= 0)
        return true;
    if (!at || !parse_number(phrase("%.*s", (int)(at - value->text), value->text).text, &consumption) ||
        !parse_number(at + 1, &price))
        return FAIL(error, "write no, or the fuel for a unit of distance and its price, like 0.09@1.75");
    for (Vehicle *vehicle = problem->vehicles; vehicle < problem->vehicles + problem->vehicle_count; vehicle++) {
        if (!vehicle->electric)
            continue;
        vehicle->electric = false;
        vehicle->consumption = (Consumption){.base = consumption};
        vehicle->costs.energy = price;
    }
    return true;
}

static bool scale_traffic(const Value *value, Problem *problem, Error *error) {
    double factor;
    if (!read_factor(value, &factor, error))
        return false;
    for (int s = 0; s < problem->travel.step_count; s++)
        problem->travel.steps[s].speed /= factor;
    return true;
}

const char *const SWITCH_NAMES[] = {"home-delivery", "first-place", "slots", "without", "fuel", "traffic", NULL};

bool switch_apply(const char *name, const Value *value, Problem *problem, Error *error) {
    static bool (*const SWITCHES[])(const Value *, Problem *, Error *) = {
        deliver_home, keep_first_place, scale_slots, remove_stations, burn_fuel, scale_traffic};
    _Static_assert(COUNT_OF(SWITCHES) + 1 == COUNT_OF(SWITCH_NAMES), "a name for each switch");
    return SWITCHES[find_word(name, SWITCH_NAMES)](value, problem, error);
}
