#include "worker/search/handover.h"

#include "common/route/alike_types.h"
#include "common/route/departure.h"
#include "common/route/drive.h"

static void turn_if_free(const Network *network, Tour *tour) {
    double value = drive(network, tour, NULL).value;
    tour_reverse(tour);
    if (drive(network, tour, NULL).value > value + value_noise(value))
        tour_reverse(tour);
}

Tours handover_loosen(const Network *network, const Tours *tours, Random *random) {
    Tours loose = tours_copy(tours);
    for (Tour *tour = loose.items; tour < loose.items + loose.count; tour++) {
        tour->departure = departure_loosen(network, tour);
        if (random_chance(random, 0.5))
            turn_if_free(network, tour);
    }
    return loose;
}

Tours handover_settle(const Network *network, const Tours *tours) {
    Tours settled = tours_copy(tours);
    for (Tour *tour = settled.items; tour < settled.items + settled.count; tour++)
        tour->departure = departure_settle(network, tour);
    tours_spread_over_types(network, &settled);
    return settled;
}
