#include "worker/search/snapshot.h"

#include <stdlib.h>
#include <string.h>

static void make_room(Snapshot *snapshot, int routes, int stops) {
    if (!snapshot->sites || stops > snapshot->site_room) {
        snapshot->site_room = stops + stops / 4;
        snapshot->sites = reallocate(snapshot->sites, (size_t)snapshot->site_room, sizeof(int));
    }
    if (routes > snapshot->tour_room) {
        snapshot->tour_room = 2 * routes;
        snapshot->tours.items = reallocate(snapshot->tours.items, (size_t)snapshot->tour_room, sizeof(Tour));
        snapshot->values = reallocate(snapshot->values, (size_t)snapshot->tour_room, sizeof(double));
    }
}

void snapshot_take(Snapshot *snapshot, const Solution *solution) {
    int stops = 0;
    for (int r = 0; r < solution->route_count; r++)
        stops += solution->routes[r].size;
    make_room(snapshot, solution->route_count, stops);
    Tour *tour = snapshot->tours.items;
    for (int r = 0, used = 0; r < solution->route_count; used += solution->routes[r++].size)
        if (solution->routes[r].customers) {
            snapshot->values[tour - snapshot->tours.items] = solution->routes[r].value;
            *tour++ = route_tour(&solution->routes[r], snapshot->sites + used);
        }
    snapshot->tours.count = solution->vehicles;
    snapshot->standing = solution_standing(solution);
    snapshot->taken = true;
}

/* Leaves the values and the standing to the caller. */
static Snapshot with_tours(const Tours *tours) {
    Snapshot snapshot = {.taken = true};
    int stops = 0;
    for (int t = 0; t < tours->count; t++)
        stops += tours->items[t].size;
    make_room(&snapshot, tours->count, stops);
    for (int t = 0, used = 0; t < tours->count; used += tours->items[t++].size) {
        Tour tour = tours->items[t];
        tour.sites = memcpy(snapshot.sites + used, tour.sites, (size_t)tour.size * sizeof(int));
        snapshot.tours.items[t] = tour;
    }
    snapshot.tours.count = tours->count;
    return snapshot;
}

Snapshot snapshot_of(const Solution *solution, const Tours *tours) {
    Snapshot snapshot = with_tours(tours);
    snapshot.standing = solution_standing_of(solution, tours);
    for (int t = 0; t < tours->count; t++)
        snapshot.standing.value += snapshot.values[t] = drive(solution->network, &tours->items[t], NULL).value;
    return snapshot;
}

Snapshot snapshot_copy(const Snapshot *other) {
    Snapshot snapshot = with_tours(&other->tours);
    snapshot.standing = other->standing;
    for (int t = 0; t < other->tours.count; t++)
        snapshot.values[t] = other->values[t];
    return snapshot;
}

void snapshot_free(Snapshot *snapshot) {
    free(snapshot->sites);
    free(snapshot->values);
    free(snapshot->tours.items);
    *snapshot = (Snapshot){0};
}
