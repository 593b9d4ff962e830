#include "worker/search/operators.h"

#include <string.h>

const Operator IMPLEMENTATIONS[] = {
    {"strings", .destroy = destroy_strings},
    {"random", .destroy = destroy_random},
    {"worst", .destroy = destroy_worst},
    {"related", .destroy = destroy_related},
    {"route", .destroy = destroy_route},
    {"tails", .destroy = destroy_tails},
    {"station", .destroy = destroy_station},
    {"other-place", .destroy = destroy_other_place},
    {"close-locker", .destroy = destroy_close_locker},
    {"open-locker", .destroy = destroy_open_locker},
    {"other-vehicle", .destroy = destroy_other_vehicle},
    {"other-departure", .destroy = destroy_other_departure},
    {"greedy", .repair = repair_greedy},
    {"thorough", .repair = repair_thorough},
    {"regret", .repair = repair_regret},
    {"exchange-tails", .move = move_exchange_tails},
    {"place-stations", .move = move_place_stations},
    {"retime", .move = move_retime},
};

const int IMPLEMENTATION_COUNT = COUNT_OF(IMPLEMENTATIONS);

const Operator *implementation_find(const char *name) {
    for (int i = 0; i < IMPLEMENTATION_COUNT; i++)
        if (strcmp(IMPLEMENTATIONS[i].name, name) == 0)
            return &IMPLEMENTATIONS[i];
    return NULL;
}
