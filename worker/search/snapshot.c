#include "worker/search/snapshot.h"

#include <stdlib.h>

void snapshot_take(Snapshot *snapshot, const Solution *solution) {
    int stops = 0;
    for (int r = 0; r < solution->route_count; r++)
        stops += solution->routes[r].size;
    if (stops > snapshot->site_room) {
        snapshot->site_room = stops + stops / 4;
        snapshot->sites = reallocate(snapshot->sites, (size_t)snapshot->site_room, sizeof(int));
    }
    if (solution->route_count > snapshot->tour_room) {
        snapshot->tour_room = 2 * solution->route_count;
        snapshot->tours.items = reallocate(snapshot->tours.items, (size_t)snapshot->tour_room, sizeof(Tour));
    }
    Tour *tour = snapshot->tours.items;
    for (int r = 0, used = 0; r < solution->route_count; used += solution->routes[r++].size)
        if (solution->routes[r].customers)
            *tour++ = route_tour(&solution->routes[r], snapshot->sites + used);
    snapshot->tours.count = solution->vehicles;
    snapshot->standing = solution_standing(solution);
    snapshot->taken = true;
}

void snapshot_free(Snapshot *snapshot) {
    free(snapshot->sites);
    free(snapshot->tours.items);
    *snapshot = (Snapshot){0};
}
