#include "common/model/journey.h"

static Phrase load_name(const Problem *problem, int load) {
    return problem->loads[load].id ? phrase(" of %s", problem->loads[load].id) : phrase("%s", "");
}

/* A load that is over its capacity is reported only where it grows. */
static void set_load(Journey *journey, int load, double amount) {
    double capacity = journey->vehicle->capacity[load];
    if (amount > capacity + TOLERANCE && amount > journey->peak[load])
        violate(journey, phrase("loads %.9g%s, over the capacity of %g", amount,
                                load_name(journey->audit->problem, load).text, capacity));
    journey->load[load] = max(0, amount);
    journey->peak[load] = max(journey->peak[load], amount);
}

void check_begin_trip(Journey *journey) {
    const Problem *problem = journey->audit->problem;
    const Stop *end = journey->route->stops + journey->route->stop_count;
    for (int load = 0; load < problem->load_count; load++) {
        double amount = journey->reloaded ? 0 : journey->vehicle->collected[load];
        for (const Stop *stop = journey->stop + 1; stop < end && stop->type != STOP_RELOAD; stop++)
            for (int i = 0; i < stop->customer_count; i++)
                amount += problem->customers[stop->customers[i]].demand[load];
        journey->peak[load] = 0;
        set_load(journey, load, amount);
    }
}

void check_end_trip(Journey *journey) {
    for (int load = 0; load < journey->audit->problem->load_count; load++) {
        if (isfinite(journey->vehicle->capacity[load])) {
            journey->audit->loaded[load] += journey->peak[load];
            journey->audit->room[load] += journey->vehicle->capacity[load];
        }
    }
}

static bool only_hands_in(const Problem *problem, const Customer *customer) {
    bool hands_in = false, gets = false;
    for (int load = 0; load < problem->load_count; load++) {
        hands_in = hands_in || customer->terms->pickup[load] > 0;
        gets = gets || customer->demand[load] > 0;
    }
    return hands_in && !gets;
}

static void check_may_serve(const Journey *journey, const Customer *customer) {
    const Problem *problem = journey->audit->problem;
    const OrderTerms *terms = customer->terms;
    for (int i = 0; i < terms->needs.count; i++)
        if (list_find(&journey->vehicle->skills, terms->needs.items[i]) == NONE)
            violate(journey, phrase("customer %s needs \"%s\", which vehicle type %s lacks", customer->id,
                                    problem->skills[terms->needs.items[i]], journey->vehicle->id));
    if (terms->carrier != NONE && (terms->carrier != journey->route->vehicle || journey->reloaded))
        violate(journey, phrase("the goods of customer %s are aboard %s, which must deliver them before it reloads",
                                customer->id, problem->vehicles[terms->carrier].id));
    if (terms->carrier == NONE && journey->vehicle->under_way && !journey->reloaded &&
        !only_hands_in(problem, customer))
        violate(journey,
                phrase("the goods of customer %s are not aboard, and the vehicle has not reloaded", customer->id));
}

void check_exchange_orders(Journey *journey) {
    const Problem *problem = journey->audit->problem;
    const Stop *stop = journey->stop;
    for (int i = 0; i < stop->customer_count; i++) {
        journey->audit->served[stop->customers[i]]++;
        check_may_serve(journey, &problem->customers[stop->customers[i]]);
    }
    journey->orders += stop->customer_count;
    for (int load = 0; load < problem->load_count; load++) {
        double amount = journey->load[load];
        for (int i = 0; i < stop->customer_count; i++) {
            const Customer *customer = &problem->customers[stop->customers[i]];
            amount = amount - customer->demand[load] + customer->terms->pickup[load];
        }
        set_load(journey, load, amount);
    }
}
