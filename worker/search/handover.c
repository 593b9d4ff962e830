#include "worker/search/handover.h"

#include "common/route/departure.h"
#include "common/route/drive.h"

static void turn(Tour *tour) {
    for (int *front = tour->sites + 1, *back = tour->sites + tour->size - 2; front < back; front++, back--) {
        int site = *front;
        *front = *back;
        *back = site;
    }
}

static void turn_if_free(const Network *network, Tour *tour) {
    double value = drive(network, tour, NULL).value;
    turn(tour);
    if (drive(network, tour, NULL).value > value + value_noise(value))
        turn(tour);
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
    return settled;
}
