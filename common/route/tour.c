#include "common/route/tour.h"

#include <stdlib.h>

#include "common/base/random.h"

void tours_add(Tours *tours, Tour tour) {
    tour.sites = duplicate(tour.sites, (size_t)tour.size, sizeof *tour.sites);
    *APPEND(tours->items, tours->count) = tour;
}

Tours tours_copy(const Tours *tours) {
    Tours copy = {0};
    for (int i = 0; i < tours->count; i++)
        tours_add(&copy, tours->items[i]);
    return copy;
}

void tours_free(Tours *tours) {
    for (int i = 0; i < tours->count; i++)
        free(tours->items[i].sites);
    free(tours->items);
    *tours = (Tours){0};
}

Tour tour_for_type(const Network *network, const Tour *tour, const VehicleType *type, int *sites) {
    Tour other = {sites, 1, clamp(tour->departure, type->vehicle->shift.opens, type->latest_departure)};
    for (int i = 1; i < tour->size - 1; i++) {
        int site = tour->sites[i] < network->first_depot ? tour->sites[i] : type->reload;
        if (site < network->first_station || vehicle_type_may_visit(type, site))
            sites[other.size++] = site;
    }
    sites[0] = type->start;
    sites[other.size++] = type->end;
    return other;
}

void tour_reverse(Tour *tour) {
    for (int *front = tour->sites + 1, *back = tour->sites + tour->size - 2; front < back; front++, back--) {
        int site = *front;
        *front = *back;
        *back = site;
    }
}

double tour_penalties(const Network *network, const Tour *tour) {
    double sum = 0;
    for (int i = 1; network->order_rules & RULE_OPTIONAL && i < tour->size - 1; i++)
        if (network->sites[tour->sites[i]].customer != NONE)
            sum += network_terms(network, network->sites[tour->sites[i]].customer)->penalty;
    return sum;
}

void tour_set_type(const Network *network, Tour *tour, const VehicleType *type) {
    int shift = type->start - tour->sites[0];
    for (int i = 0; shift && i < tour->size; i++)
        tour->sites[i] += tour->sites[i] >= network->first_depot ? shift : 0;
}

bool tour_is_well_formed(const Network *network, const Tour *tour) {
    if (tour->size < 3 || tour->size > network->most_stops || !isfinite(tour->departure))
        return false;
    for (int i = 0; i < tour->size; i++)
        if (tour->sites[i] < 0 || tour->sites[i] >= network->site_count)
            return false;
    if (network->sites[tour->sites[0]].kind != SITE_START)
        return false;
    const VehicleType *type = tour_type(network, tour);
    bool serves = false;
    for (int i = 1; i < tour->size - 1; i++) {
        serves = serves || network->sites[tour->sites[i]].customer != NONE;
        if (!vehicle_type_may_visit(type, tour->sites[i]))
            return false;
    }
    return serves && tour->sites[tour->size - 1] == type->end && tour->departure >= type->vehicle->shift.opens &&
           tour->departure <= type->latest_departure;
}

uint64_t tour_signature(const Network *network, const Tour *tour) {
    uint64_t signature = scramble(~(uint64_t)tour_type(network, tour)->rank);
    for (int i = 1; i < tour->size - 1; i++) {
        const Site *site = &network->sites[tour->sites[i]];
        if (site->customer != NONE)
            signature += scramble((uint64_t)(site->facility + 1) << 32 | (uint64_t)(site->customer + 1));
    }
    return signature;
}
