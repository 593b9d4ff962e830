#include "common/model/excerpt.h"

#include <stdlib.h>
#include <string.h>

#include "common/base/numeric.h"

List excerpt_find_lockers(const Problem *whole, const List *customers) {
    List lockers = {0};
    for (int i = 0; i < customers->count; i++) {
        const Customer *customer = &whole->customers[customers->items[i]];
        for (int o = customer->first_option; o < customer->first_option + customer->option_count; o++)
            if (whole->options[o].locker != NONE)
                list_append(&lockers, whole->options[o].locker);
    }
    list_make_set(&lockers);
    return lockers;
}

void excerpt_take_all_facilities(const Problem *whole, Excerpt *excerpt) {
    excerpt->lockers = excerpt_find_lockers(whole, &excerpt->customers);
    for (int s = 0; s < whole->station_count; s++)
        list_append(&excerpt->stations, s);
    for (int l = 0; l < excerpt->lockers.count; l++)
        list_append(&excerpt->slots, whole->lockers[excerpt->lockers.items[l]].capacity);
    for (int v = 0; v < whole->vehicle_count; v++)
        list_append(&excerpt->vehicles, whole->vehicles[v].count);
}

static bool fits(const Problem *whole, const Excerpt *excerpt) {
    if (excerpt->customers.count > whole->customer_count || excerpt->stations.count > whole->station_count ||
        !list_is_within(&excerpt->customers, whole->customer_count) ||
        !list_is_within(&excerpt->stations, whole->station_count) || excerpt->slots.count != excerpt->lockers.count ||
        excerpt->vehicles.count != whole->vehicle_count)
        return false;
    List lockers = excerpt_find_lockers(whole, &excerpt->customers);
    bool same = lockers.count == excerpt->lockers.count &&
                (!lockers.count || !memcmp(lockers.items, excerpt->lockers.items, (size_t)lockers.count * sizeof(int)));
    free(lockers.items);
    return same;
}

static void copy_customers(Problem *small, const Problem *whole, const Excerpt *excerpt) {
    for (int i = 0; i < excerpt->customers.count; i++) {
        const Customer *customer = &whole->customers[excerpt->customers.items[i]];
        Customer *copy = APPEND(small->customers, small->customer_count);
        *copy = *customer;
        copy->first_option = small->option_count;
        copy->option_count = 0;
        for (int o = 0; o < customer->option_count; o++) {
            Option *option = problem_add_option(small);
            *option = whole->options[customer->first_option + o];
            option->locker = list_find(&excerpt->lockers, option->locker);
        }
    }
}

static void copy_facilities(Problem *small, const Problem *whole, const Excerpt *excerpt) {
    for (int i = 0; i < excerpt->stations.count; i++)
        *APPEND(small->stations, small->station_count) = whole->stations[excerpt->stations.items[i]];
    for (int i = 0; i < excerpt->lockers.count; i++) {
        *APPEND(small->lockers, small->locker_count) = whole->lockers[excerpt->lockers.items[i]];
        small->lockers[i].capacity = excerpt->slots.items[i];
    }
    for (int v = 0; v < whole->vehicle_count; v++) {
        *APPEND(small->vehicles, small->vehicle_count) = whole->vehicles[v];
        small->vehicles[v].count = excerpt->vehicles.items[v];
    }
}

static void note_location(List *used, int *location) {
    if (*location != NONE)
        list_append(used, *location);
}

static void renumber_location(List *used, int *location) { *location = list_find(used, *location); }

static void visit_locations(Problem *small, List *used, void (*visit)(List *, int *)) {
    for (int o = 0; o < small->option_count; o++)
        visit(used, &small->options[o].location);
    for (int s = 0; s < small->station_count; s++)
        visit(used, &small->stations[s].location);
    for (int l = 0; l < small->locker_count; l++)
        visit(used, &small->lockers[l].location);
    for (int v = 0; v < small->vehicle_count; v++) {
        visit(used, &small->vehicles[v].start);
        visit(used, &small->vehicles[v].end);
        visit(used, &small->vehicles[v].depot);
    }
}

static double *cut_matrix(const double *matrix, int size, const List *used) {
    double *cut = matrix ? allocate((size_t)used->count * (size_t)used->count, sizeof *cut) : NULL, *cell = cut;
    for (int from = 0; matrix && from < used->count; from++)
        for (int to = 0; to < used->count; to++)
            *cell++ = matrix[(size_t)used->items[from] * (size_t)size + (size_t)used->items[to]];
    return cut;
}

static void copy_places(Problem *small, const Problem *whole) {
    const Travel *travel = &whole->travel;
    List used = {0};
    visit_locations(small, &used, note_location);
    list_make_set(&used);
    visit_locations(small, &used, renumber_location);
    for (int l = 0; l < used.count; l++)
        *APPEND(small->locations, small->location_count) = whole->locations[used.items[l]];
    small->travel.distances = cut_matrix(travel->distances, whole->location_count, &used);
    small->travel.durations = cut_matrix(travel->durations, whole->location_count, &used);
    free(used.items);
}

Problem *excerpt_problem(const Problem *whole, const Excerpt *excerpt) {
    if (!fits(whole, excerpt))
        return NULL;
    Problem *small = problem_new_like(whole);
    small->has_costs_elsewhere = problem_has_costs(whole);
    copy_customers(small, whole, excerpt);
    copy_facilities(small, whole, excerpt);
    copy_places(small, whole);
    return small;
}

static bool counts_up_to(const List *list, int end) {
    for (int i = 0; i < list->count; i++)
        if (list->items[i] != i)
            return false;
    return list->count == end;
}

static bool has_every_slot(const Problem *whole, const Excerpt *excerpt) {
    int *wanted = allocate((size_t)whole->locker_count, sizeof *wanted);
    bool enough = true;
    for (int o = 0; o < whole->option_count; o++)
        if (whole->options[o].locker != NONE)
            wanted[whole->options[o].locker]++;
    for (int i = 0; i < excerpt->lockers.count; i++) {
        int locker = excerpt->lockers.items[i];
        enough = enough && excerpt->slots.items[i] >= imin(wanted[locker], whole->lockers[locker].capacity);
    }
    free(wanted);
    return enough;
}

bool excerpt_is_whole(const Problem *whole, const Excerpt *excerpt) {
    if (!counts_up_to(&excerpt->customers, whole->customer_count) ||
        !counts_up_to(&excerpt->stations, whole->station_count) || !fits(whole, excerpt))
        return false;
    for (int v = 0; v < whole->vehicle_count; v++)
        if (excerpt->vehicles.items[v] < imin(whole->vehicles[v].count, whole->customer_count))
            return false;
    return has_every_slot(whole, excerpt);
}

void excerpt_free(Excerpt *excerpt) {
    free(excerpt->customers.items);
    free(excerpt->stations.items);
    free(excerpt->lockers.items);
    free(excerpt->slots.items);
    free(excerpt->vehicles.items);
    *excerpt = (Excerpt){0};
}
