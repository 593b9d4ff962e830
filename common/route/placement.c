#include "common/route/placement.h"

#include <stdlib.h>

#include "common/base/ranking.h"
#include "common/route/drive.h"

enum { MOST_LEG_STATIONS = 128, MOST_LABELS_A_SITE = 24, DRIVEN_LABELS = 6 };

#define NOISE 1e-9

/* On leaving a site. `reach` is the energy that charging longer at the last charger could give, at
 * `slowness` time and `price` value a unit. */
typedef struct {
    double value, time, energy, reach, slowness, price;
    int site, parent, charges, stops, step;
    int rival; /* the previous label at this site, or NONE */
    bool dominated;
} Label;

/* A stop that must be made, at one of several sites. */
typedef struct {
    int first, count;
    int given;
    double load;      /* on the leg to it */
    double remainder; /* a lower bound on the value of the legs after it */
} Layer;

struct Placer {
    const Network *network;
    Detours *detours;
    const VehicleType *type;
    PlacementOptions options;
    Label *labels;
    int label_count, label_room;
    Layer *layers;
    int *sites, *best_sites;
    long extensions;
};

Placer *placer_new(const Network *network, Detours *detours) {
    Placer *placer = allocate(1, sizeof *placer);
    placer->network = network;
    placer->detours = detours;
    placer->layers = allocate((size_t)network->most_stops, sizeof *placer->layers);
    placer->sites = allocate((size_t)network->most_stops, sizeof *placer->sites);
    placer->best_sites = allocate((size_t)network->most_stops, sizeof *placer->best_sites);
    return placer;
}

void placer_free(Placer *placer) {
    if (!placer)
        return;
    free(placer->labels);
    free(placer->layers);
    free(placer->sites);
    free(placer->best_sites);
    free(placer);
}

/* Charges `amount` more at the label's last charger. */
static void top_up(Label *label, double amount) {
    label->energy += amount;
    label->time += amount * label->slowness;
    label->value += amount * label->price;
}

static bool use_station(const Placer *placer, Label *label, const Site *site) {
    const Network *network = placer->network;
    const Vehicle *vehicle = placer->type->vehicle;
    const StationCosts *costs = &network->problem->stations[site->facility].costs;
    double hour = problem_hour(network->problem);
    bool swap = site->kind == SITE_SWAP;
    label->slowness = swap ? 0 : hour / network_power(network, placer->type, site);
    label->price = network->per_cost * (costs->energy + label->slowness * costs->time / hour);
    label->value += network->per_cost * (costs->visit + site->service * costs->time / hour);
    label->reach = vehicle->battery.capacity;
    if (swap || network->problem->recharge == RECHARGE_FULL)
        top_up(label, label->reach - label->energy);
    label->charges += !swap && vehicle->max_charges != UNLIMITED;
    return label->charges <= vehicle->max_charges;
}

static bool extend(Placer *placer, Label *label, int to, double load) {
    const Network *network = placer->network;
    const VehicleType *type = placer->type;
    const Vehicle *vehicle = type->vehicle;
    const Site *site = &network->sites[to];
    double dwell = network_dwell(network, &network->sites[label->site], site);
    DrivenLeg leg = drive_leg(network, vehicle, label->site, to, label->time + dwell, load, &label->step);
    double floor =
        site->kind == SITE_END ? max(vehicle->battery.reserve, vehicle->battery.final) : vehicle->battery.reserve;
    placer->extensions++;
    label->site = to;
    label->time += dwell + leg.duration;
    label->energy -= leg.energy;
    label->reach -= leg.energy;
    if (label->energy < floor)
        top_up(label, floor - label->energy);
    if (label->reach < floor - NOISE || label->time > site->closes + NOISE || ++label->stops > network->most_stops)
        return false;
    double start = max(label->time, site->opens);
    if (label->reach > label->energy) {
        label->energy = min(label->reach, label->energy + (start - label->time) / label->slowness);
        label->reach = min(label->reach, label->energy + (site->closes - start) / label->slowness);
    }
    label->time = start + site->service;
    label->value += leg.distance * (network->per_distance + network->per_cost * vehicle->costs.distance) +
                    leg.energy * network->per_cost * vehicle->costs.energy + leg.duration * type->per_driving +
                    (dwell + (site_is_station(site) ? 0 : site->service)) * type->per_service +
                    max(0, start - site->due) * type->per_tardiness + leg.gap * network->gap_penalty;
    return !site_is_station(site) || use_station(placer, label, site);
}

static bool dominates(const Label *a, const Label *b) {
    if (a->value > b->value + NOISE || a->time > b->time + NOISE || a->reach < b->reach - NOISE ||
        a->charges > b->charges)
        return false;
    if (a->energy >= b->reach - NOISE)
        return true;
    /* `a` must match `b` both with the least and with the most energy that `b` can have. */
    double least = max(0, b->energy - a->energy), most = b->reach - a->energy, own = b->reach - b->energy;
    return a->time + least * a->slowness <= b->time + NOISE &&
           a->time + most * a->slowness <= b->time + own * b->slowness + NOISE &&
           a->value + least * a->price <= b->value + NOISE &&
           a->value + most * a->price <= b->value + own * b->price + NOISE;
}

/* Adds the label to the list that starts at `*newest`, unless one there dominates it. */
static void admit(Placer *placer, const Label *label, int *newest) {
    int live = 0;
    Label *dearest = NULL;
    for (int *link = newest; *link != NONE;) {
        Label *rival = &placer->labels[*link];
        if (!rival->dominated && dominates(rival, label))
            return;
        rival->dominated = rival->dominated || dominates(label, rival);
        if (rival->dominated) {
            *link = rival->rival;
            continue;
        }
        dearest = !dearest || rival->value > dearest->value ? rival : dearest;
        link = &rival->rival;
        live++;
    }
    if (live >= MOST_LABELS_A_SITE) {
        if (dearest->value <= label->value)
            return;
        dearest->dominated = true;
    }
    if (placer->label_count == placer->label_room) {
        placer->label_room = 2 * placer->label_room + 256;
        placer->labels = reallocate(placer->labels, (size_t)placer->label_room, sizeof *placer->labels);
    }
    placer->labels[placer->label_count] = *label;
    placer->labels[placer->label_count].rival = *newest;
    *newest = placer->label_count++;
}

/* `remainder` is a lower bound on the value that follows `to`. */
static void try_extension(Placer *placer, int parent, int to, double load, double remainder, int *newest) {
    Label label = placer->labels[parent];
    if (label.dominated || label.site == to ||
        label.value + remainder + network_leg(placer->network, placer->type, label.site, to).value >=
            placer->options.limit)
        return;
    label.parent = parent;
    if (extend(placer, &label, to, load) && label.value + remainder < placer->options.limit)
        admit(placer, &label, newest);
}

static int choose_stations(const Placer *placer, int from, int to, Ranked *stations) {
    const Network *network = placer->network;
    int count = 0;
    if (!placer->type->vehicle->electric)
        return 0;
    if (placer->options.breadth == NEAR_STATIONS) {
        const Via *via = detours_via(placer->detours, from, to);
        for (; count < VIA_STATIONS && via->stations[count] != NONE; count++)
            stations[count].item = via->stations[count];
        return count;
    }
    for (int s = network->first_station; s < network->first_station + network->problem->station_count; s++)
        count = ranked_offer(stations, count, MOST_LEG_STATIONS,
                             (Ranked){network_distance(network, from, s) + network_distance(network, s, to), s});
    return count;
}

/* Extends the labels `first` to `end`, which are at the previous stop, to the site `to` of `layer`. */
static void cross_leg(Placer *placer, int first, int end, const Layer *layer, int to) {
    const Network *network = placer->network;
    Ranked stations[MOST_LEG_STATIONS];
    int at_station[MOST_LEG_STATIONS], at_stop = NONE, begin = placer->label_count;
    int count = choose_stations(placer, layer[-1].given, to, stations);
    for (int s = 0; s < count; s++) {
        at_station[s] = NONE;
        stations[s].key = layer->remainder;
        if (!network->problem->travel.distances)
            stations[s].key += network_leg(network, placer->type, stations[s].item, to).value;
    }
    for (int l = first; l < end; l++) {
        if (site_is_station(&network->sites[placer->labels[l].site]))
            continue;
        try_extension(placer, l, to, layer->load, layer->remainder, &at_stop);
        for (int s = 0; s < count; s++)
            try_extension(placer, l, stations[s].item, layer->load, stations[s].key, &at_station[s]);
    }
    for (int l = begin; l < placer->label_count; l++) {
        if (placer->labels[l].site == to || placer->labels[l].dominated)
            continue;
        try_extension(placer, l, to, layer->load, layer->remainder, &at_stop);
        for (int s = 0; s < count && placer->options.breadth == ALL_STATIONS; s++)
            try_extension(placer, l, stations[s].item, layer->load, stations[s].key, &at_station[s]);
    }
}

static bool is_allowed(const Placer *placer, const Layer *layer, int index) {
    const bool *barred = placer->options.barred;
    return barred ? !barred[index] : placer->network->sites[index].kind != SITE_LOCKER || index == layer->given;
}

static double shortest_leg(const Placer *placer, const Layer *from, const Layer *to) {
    double shortest = INFINITY;
    for (int a = from->first; a < from->first + from->count; a++)
        for (int b = to->first; b < to->first + to->count; b++)
            shortest = min(shortest, network_leg(placer->network, placer->type, a, b).value);
    return shortest;
}

static int lay_out_layers(Placer *placer, const Tour *tour) {
    const Network *network = placer->network;
    double load = drive_trip_load(network, tour, 0);
    int count = 0;
    for (int i = 0; i < tour->size; i++) {
        const Site *site = &network->sites[tour->sites[i]];
        if (site_is_station(site))
            continue;
        Layer *layer = &placer->layers[count++];
        *layer = (Layer){.first = tour->sites[i], .count = 1, .given = tour->sites[i], .load = load};
        if (site->customer != NONE && placer->options.any_option) {
            layer->first = network->problem->customers[site->customer].first_option;
            layer->count = network->problem->customers[site->customer].option_count;
        }
        load = site->kind == SITE_RELOAD ? drive_trip_load(network, tour, i) : load - site->demand;
    }
    /* On a road matrix the way through a station can be the shorter one, so the direct legs bound nothing. */
    bool bounded = !network->problem->travel.distances || !placer->type->vehicle->electric;
    for (Layer *layer = &placer->layers[count - 1]; bounded && layer > placer->layers; layer--)
        layer[-1].remainder = layer->remainder + shortest_leg(placer, layer - 1, layer);
    return count;
}

static double drive_best(Placer *placer, int first, double departure, Tour *placed) {
    Ranked ends[DRIVEN_LABELS];
    int count = 0;
    for (int l = first; l < placer->label_count; l++)
        if (placer->labels[l].site == placer->type->end && !(placer->labels[l].dominated && placer->network->constant))
            count = ranked_offer(ends, count, DRIVEN_LABELS, (Ranked){placer->labels[l].value, l});
    double best = INFINITY;
    for (int i = 0; i < count && !(placer->network->constant && best < INFINITY); i++) {
        Tour tour = {placer->sites, placer->labels[ends[i].item].stops, departure};
        for (int l = ends[i].item, at = tour.size; l != NONE; l = placer->labels[l].parent)
            tour.sites[--at] = placer->labels[l].site;
        double value = drive(placer->network, &tour, NULL).value;
        placer->extensions += tour.size;
        if (value < min(best, placer->options.limit)) {
            best = value;
            *placed = tour;
            placer->sites = placer->best_sites;
            placer->best_sites = tour.sites;
        }
    }
    return best;
}

double place_stations(Placer *placer, const Tour *tour, PlacementOptions options, Tour *placed, long *work) {
    const VehicleType *type = &placer->network->types[tour_vehicle(placer->network, tour)];
    double initial = type->vehicle->battery.initial;
    placer->type = type;
    placer->options = options;
    placer->label_count = 0;
    placer->extensions = 0;
    int layers = lay_out_layers(placer, tour), first = 0, at_start = NONE;
    admit(placer,
          &(Label){.value = type->fixed,
                   .time = tour->departure,
                   .energy = initial,
                   .reach = initial,
                   .site = type->start,
                   .parent = NONE,
                   .stops = 1},
          &at_start);
    for (const Layer *layer = placer->layers + 1; layer < placer->layers + layers && first < placer->label_count;
         layer++) {
        int end = placer->label_count;
        for (int site = layer->first; site < layer->first + layer->count; site++)
            if (is_allowed(placer, layer, site))
                cross_leg(placer, first, end, layer, site);
        first = end;
    }
    double value = drive_best(placer, first, tour->departure, placed);
    *work += placer->extensions;
    return value;
}
