#include "worker/search/harvest.h"

#include <stdlib.h>

enum { SIGHTINGS = 1 << 15, MOST_TOURS = 1500 };

typedef struct Sighting {
    uint64_t signature;
    double value, worth;
} Sighting;

void harvest_init(Harvest *harvest) { *harvest = (Harvest){.seen = allocate(SIGHTINGS, sizeof(Sighting))}; }

void crop_free(Crop *crop) {
    tours_free(&crop->tours);
    free(crop->worths);
    crop->worths = NULL;
}

void harvest_free(Harvest *harvest) {
    crop_free(&harvest->crop);
    free(harvest->seen);
}

void harvest_offer(Harvest *harvest, Evaluator *evaluator, const Route *route, double worth) {
    if (harvest->closed || !route->customers || route->gaps || has_excess(route->excess))
        return;
    Tour tour = route_tour(route, evaluator->sites);
    uint64_t signature = tour_signature(evaluator->network, &tour);
    Sighting *sighting = &harvest->seen[signature % SIGHTINGS];
    /* The coordinator drops routes of poor plans first, so it must hear when one turns up in a better plan. */
    if (sighting->signature == signature && route->value >= sighting->value - value_noise(route->value) &&
        worth > 0.998 * sighting->worth)
        return;
    *sighting = (Sighting){signature, route->value, worth};
    Crop *crop = &harvest->crop;
    if (!crop->worths)
        crop->worths = allocate(MOST_TOURS, sizeof *crop->worths);
    if (crop->tours.count < MOST_TOURS) {
        crop->worths[crop->tours.count] = worth;
        tours_add(&crop->tours, tour);
        return;
    }
    Tour *replaced = &crop->tours.items[harvest->oldest];
    free(replaced->sites);
    *replaced = (Tour){duplicate(tour.sites, (size_t)tour.size, sizeof *tour.sites), tour.size, tour.departure};
    crop->worths[harvest->oldest] = worth;
    harvest->oldest = (harvest->oldest + 1) % MOST_TOURS;
}

Crop harvest_take(Harvest *harvest) {
    Crop crop = harvest->crop;
    harvest->crop = (Crop){0};
    harvest->oldest = 0;
    return crop;
}
