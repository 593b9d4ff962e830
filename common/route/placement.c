#include "common/route/placement.h"

#include <stdlib.h>

#include "common/base/ranking.h"
#include "common/route/drive.h"
#include "common/route/driven_leg.h"

enum { MOST_LEG_STATIONS = 128, MOST_LABELS_A_SITE = 24, DRIVEN_LABELS = 6 };

/* On leaving a site. */
typedef struct {
    ForwardLabel battery;
    double value;
    double charging_time, price; /* of a further unit of energy at the last charger */
    int site, parent, charges, stops, step;
    int rival; /* the previous label at this site, or NONE */
    bool dominated;
} Label;

/* A stop that must be made, at one of several sites. */
typedef struct {
    SiteRange sites;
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

static bool use_station(const Placer *placer, Label *label, const Site *site) {
    const Problem *problem = placer->network->problem;
    const Vehicle *vehicle = placer->type->vehicle;
    const Station *station = &problem->stations[site->facility];
    double weight = placer->network->weights.cost;
    double paid = placer->type->per_duration;
    label->charging_time = energy_charging_time(problem, vehicle, site);
    label->price = weight * cost_of_station(problem, station, 0, 1, label->charging_time) + label->charging_time * paid;
    label->value += weight * cost_of_station(problem, station, 1, 0, site->service) + site->service * paid;
    label->value += label->price * forward_recharge(&label->battery, vehicle->battery.capacity,
                                                    energy_is_filled_at(problem->recharge, site), label->charging_time);
    label->charges += site->kind == SITE_CHARGER && vehicle->max_charges != UNLIMITED;
    return label->charges <= vehicle->max_charges;
}

ALWAYS_INLINE bool extend(Placer *placer, Label *label, int to, double load) {
    const Network *network = placer->network;
    const Vehicle *vehicle = placer->type->vehicle;
    const Site *site = &network->sites[to];
    ForwardLabel *battery = &label->battery;
    DrivenLeg leg = drive_leg(placer->type, label->site, to, battery->time, load, &label->step, NULL);
    double floor = energy_floor(vehicle, site->kind);
    placer->extensions++;
    label->site = to;
    label->value += label->price * forward_drive(battery, leg.dwell + leg.duration + leg.parking, leg.energy, floor,
                                                 label->charging_time);
    if (!forward_arrives(*battery, floor, site) || ++label->stops > network->most_stops)
        return false;
    Usage usage = {.service = priced_service(site), .tardiness = max(0, time_tardiness(battery->time, site))};
    usage_add_leg(&usage, leg);
    double cost = cost_of_usage(network->problem, vehicle, &usage);
    label->value += value_of(&network->weights, usage.distance, usage.tardiness, cost) +
                    (usage.driving + usage.service) * placer->type->per_duration + leg.gap * network->gap_penalty;
    /* Without a last charger there is no further energy to be had, and any time but 0 will do. */
    forward_serve(battery, site, label->charging_time > 0 ? label->charging_time : 1);
    return !site_is_station(site) || use_station(placer, label, site);
}

static bool dominates(const Label *first, const Label *second) {
    const double noise = ROUNDING_SLACK;
    const ForwardLabel *a = &first->battery, *b = &second->battery;
    if (first->value > second->value + noise || a->time > b->time + noise || a->most_energy < b->most_energy - noise ||
        first->charges > second->charges)
        return false;
    if (a->energy >= b->most_energy - noise)
        return true;
    /* The first must match the second both with the least and with the most energy that the second can have. */
    double least = max(0, b->energy - a->energy), most = b->most_energy - a->energy, own = b->most_energy - b->energy;
    return a->time + least * first->charging_time <= b->time + noise &&
           a->time + most * first->charging_time <= b->time + own * second->charging_time + noise &&
           first->value + least * first->price <= second->value + noise &&
           first->value + most * first->price <= second->value + own * second->price + noise;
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
        label.value + remainder + leg_between(placer->type, label.site, to).value >= placer->options.limit)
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
            stations[s].key += leg_between(placer->type, stations[s].item, to).value;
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
    for (int a = from->sites.first; a < from->sites.end; a++)
        for (int b = to->sites.first; b < to->sites.end; b++)
            shortest = min(shortest, leg_between(placer->type, a, b).value);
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
        *layer = (Layer){.sites = {tour->sites[i], tour->sites[i] + 1}, .given = tour->sites[i], .load = load};
        if (site->customer != NONE && placer->options.any_option)
            layer->sites = network_sites_of(network, site->customer);
        load = drive_load_after(network, tour, i, load);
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
        if (placer->labels[l].site == placer->type->end &&
            !(placer->labels[l].dominated && placer->type->constant_time))
            count = ranked_offer(ends, count, DRIVEN_LABELS, (Ranked){placer->labels[l].value, l});
    double best = INFINITY;
    for (int i = 0; i < count && !(placer->type->constant_time && best < INFINITY); i++) {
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
    const VehicleType *type = tour_type(placer->network, tour);
    double initial = type->vehicle->battery.initial;
    placer->type = type;
    placer->options = options;
    placer->label_count = 0;
    placer->extensions = 0;
    int layers = lay_out_layers(placer, tour), first = 0, at_start = NONE;
    admit(placer,
          &(Label){.value = type->fixed,
                   .battery = {tour->departure, initial, initial},
                   .site = type->start,
                   .parent = NONE,
                   .stops = 1},
          &at_start);
    for (const Layer *layer = placer->layers + 1; layer < placer->layers + layers && first < placer->label_count;
         layer++) {
        int end = placer->label_count;
        for (int site = layer->sites.first; site < layer->sites.end; site++)
            if (is_allowed(placer, layer, site))
                cross_leg(placer, first, end, layer, site);
        first = end;
    }
    double value = drive_best(placer, first, tour->departure, placed);
    *work += placer->extensions;
    return value;
}
