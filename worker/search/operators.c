#include "worker/search/operators.h"

#include <string.h>

const Operator IMPLEMENTATIONS[] = {
    {"far-first", .start = start_far_first},
    {"nearest-neighbour", .start = start_nearest_neighbour},
    {"due-date", .start = start_due_date},
    {"ant-colony", .start = start_ant_colony},
    {"cheapest", .start = start_cheapest},
    {"farthest-seed", .start = start_farthest_seed},
    {"savings", .start = start_savings},
    {"strings", .destroy = destroy_strings},
    {"random", .destroy = destroy_random},
    {"worst", .destroy = destroy_worst},
    {"related", .destroy = destroy_related},
    {"route", .destroy = destroy_route},
    {"violation", .destroy = destroy_violation},
    {"tails", .destroy = destroy_tails},
    {"station", .destroy = destroy_station},
    {"station-vicinity", .destroy = destroy_station_vicinity},
    {"stretch", .destroy = destroy_stretch},
    {"station-visits", .destroy = destroy_station_visits},
    {"other-place", .destroy = destroy_other_place},
    {"close-locker", .destroy = destroy_close_locker},
    {"open-locker", .destroy = destroy_open_locker},
    {"other-vehicle", .destroy = destroy_other_vehicle},
    {"other-departure", .destroy = destroy_other_departure},
    {"switch-places", .destroy = shake_switch_places},
    {"shift-customers", .destroy = shake_shift_customers},
    {"join-routes", .destroy = shake_join_routes},
    {"greedy", .repair = repair_greedy},
    {"thorough", .repair = repair_thorough},
    {"regret", .repair = repair_regret},
    {"by-rule", .repair = repair_by_rule},
    {"charge", .repair = repair_charge},
    {"relocate", .move = move_relocate},
    {"exchange", .move = move_exchange},
    {"reverse", .move = move_reverse},
    {"three-opt", .move = move_three_opt},
    {"exchange-tails", .move = move_exchange_tails},
    {"add-station", .move = move_add_station, .whole_route = true},
    {"drop-station", .move = move_drop_station, .whole_route = true},
    {"switch-place", .move = move_switch_place},
    {"place-stations", .move = move_place_stations, .whole_route = true},
    {"retime", .move = move_retime, .whole_route = true},
};

const int IMPLEMENTATION_COUNT = COUNT_OF(IMPLEMENTATIONS);

const Operator *implementation_find(const char *name) {
    for (int i = 0; i < IMPLEMENTATION_COUNT; i++)
        if (strcmp(IMPLEMENTATIONS[i].name, name) == 0)
            return &IMPLEMENTATIONS[i];
    return NULL;
}
