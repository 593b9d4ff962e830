#include "common/formats/vrplib_fleet.h"

#include <stdlib.h>
#include <string.h>

#include "common/base/text.h"
#include "common/formats/vrplib_access.h"

typedef enum { CAPACITY, MAX_DURATION, MAX_DISTANCE, FIXED_COST, DISTANCE_COST, FIGURES } Figure;

/* A key gives a figure to all vehicles, and a section to each. */
static const struct {
    VrplibPart key, section;
    const char *name;
    double assumed;
} FIGURE_PARTS[FIGURES] = {
    [CAPACITY] = {KEY_CAPACITY, SECTION_CAPACITY, "capacity", INFINITY},
    [MAX_DURATION] = {KEY_VEHICLES_MAX_DURATION, SECTION_VEHICLES_MAX_DURATION, "duration", INFINITY},
    [MAX_DISTANCE] = {KEY_VEHICLES_MAX_DISTANCE, SECTION_VEHICLES_MAX_DISTANCE, "distance", INFINITY},
    [FIXED_COST] = {KEY_VEHICLES_FIXED_COST, SECTION_VEHICLES_FIXED_COST, "cost", 0},
    [DISTANCE_COST] = {KEY_VEHICLES_UNIT_DISTANCE_COST, SECTION_VEHICLES_UNIT_DISTANCE_COST, "cost", 1},
};

/* What the file says of one vehicle. */
typedef struct {
    double figures[FIGURES];
    int depot;
    List allowed;      /* a set of locations */
    VrplibPart latest; /* the last section that had a row for it */
} Entry;

typedef struct {
    const Vrplib *file;
    const List *depots;
    const Option *visits;
    Problem *problem;
    Entry *entries;
    int entry_count;
    int vehicles_an_entry; /* 1, unless no section tells the vehicles apart */
} Fleet;

static bool has_any(const Vrplib *file, VrplibPart first, VrplibPart last) {
    for (VrplibPart part = first; part <= last; part++)
        if (vrplib_has(file, part))
            return true;
    return false;
}

static bool lists_vehicles(const Vrplib *file) {
    return has_any(file, SECTION_CAPACITY, SECTION_VEHICLES_ALLOWED_CLIENTS);
}

bool vrplib_describes_fleet(const Vrplib *file) {
    return lists_vehicles(file) || has_any(file, KEY_VEHICLES_MAX_DURATION, KEY_VEHICLES_UNIT_DISTANCE_COST);
}

static Phrase type_id(int type) { return phrase("vrplib-type-%d", type + 1); }

bool vrplib_is_dialect(const Problem *problem) {
    for (int v = 0; v < problem->vehicle_count; v++)
        if (strcmp(problem->vehicles[v].id, type_id(v).text) != 0)
            return false;
    return true;
}

static bool count_vehicles(Fleet *fleet) {
    const Vrplib *file = fleet->file;
    int count = UNLIMITED;
    if (!vrplib_count(file, KEY_VEHICLES, &count))
        return false;
    if (count == 0)
        return lines_fail(&file->parts[KEY_VEHICLES].heading, "there are no vehicles; give 1 or more");
    for (VrplibPart part = SECTION_CAPACITY; part <= SECTION_VEHICLES_ALLOWED_CLIENTS; part++) {
        if (vrplib_has(file, part) && !vrplib_has(file, KEY_VEHICLES))
            return lines_fail(&file->parts[part].heading, "%s needs the number of vehicles; add \"VEHICLES: %d\" above",
                              VRPLIB_NAMES[part], file->parts[part].row_count);
        if (!vrplib_expect_rows(file, part, count))
            return false;
    }
    fleet->entry_count = lists_vehicles(file) ? count : 1;
    fleet->vehicles_an_entry = lists_vehicles(file) ? 1 : count;
    fleet->entries = allocate((size_t)fleet->entry_count, sizeof *fleet->entries);
    return true;
}

/* Takes a vehicle's number from a row of that section. NULL after an error. */
static Entry *take_vehicle(const Fleet *fleet, VrplibPart section, Lines *row) {
    int number = 0;
    if (!lines_count(row, "vehicle", &number))
        return NULL;
    if (number < 1 || number > fleet->entry_count) {
        lines_fail(row, "there is no vehicle %d; number the vehicles from 1 to %d", number, fleet->entry_count);
        return NULL;
    }
    Entry *entry = &fleet->entries[number - 1];
    if (entry->latest == section) {
        lines_fail(row, "vehicle %d is listed twice; give each vehicle one row", number);
        return NULL;
    }
    entry->latest = section;
    return entry;
}

static bool read_figure(const Fleet *fleet, Figure figure) {
    VrplibPart key = FIGURE_PARTS[figure].key, part = FIGURE_PARTS[figure].section;
    const VrplibEntry *section = &fleet->file->parts[part];
    double common = FIGURE_PARTS[figure].assumed;
    if (vrplib_has(fleet->file, key) && vrplib_has(fleet->file, part))
        return lines_fail(&section->heading, "%s is given as well; keep the key or the section", VRPLIB_NAMES[key]);
    if (!vrplib_number(fleet->file, key, NOT_NEGATIVE, &common))
        return false;
    for (int e = 0; e < fleet->entry_count; e++)
        fleet->entries[e].figures[figure] = common;
    for (Lines *row = section->rows; row < section->rows + section->row_count; row++) {
        Entry *entry = take_vehicle(fleet, part, row);
        if (!entry || !lines_number(row, FIGURE_PARTS[figure].name, NOT_NEGATIVE, &entry->figures[figure]) ||
            !lines_finish(row))
            return false;
    }
    return true;
}

static bool read_homes(const Fleet *fleet) {
    const VrplibEntry *section = &fleet->file->parts[SECTION_VEHICLES_DEPOT];
    for (int e = 0; e < fleet->entry_count; e++)
        fleet->entries[e].depot = fleet->depots->items[0];
    for (Lines *row = section->rows; row < section->rows + section->row_count; row++) {
        Entry *entry = take_vehicle(fleet, SECTION_VEHICLES_DEPOT, row);
        if (!entry)
            return false;
        if (!*row->line)
            return lines_fail(row, "the line ends before its depot; complete it, or copy the whole file");
        entry->depot = vrplib_take_node(fleet->problem, row);
        if (entry->depot == NONE || !lines_finish(row))
            return false;
        if (list_find(fleet->depots, entry->depot) == NONE)
            return lines_fail(row, "node \"%.40s\" is no depot; add it to DEPOT_SECTION, or correct the id",
                              fleet->problem->locations[entry->depot].id);
    }
    return true;
}

static bool read_allowed(const Fleet *fleet) {
    const VrplibEntry *section = &fleet->file->parts[SECTION_VEHICLES_ALLOWED_CLIENTS];
    for (Lines *row = section->rows; row < section->rows + section->row_count; row++) {
        Entry *entry = take_vehicle(fleet, SECTION_VEHICLES_ALLOWED_CLIENTS, row);
        if (!entry)
            return false;
        while (*row->line) {
            int node = vrplib_take_node(fleet->problem, row);
            if (node == NONE)
                return false;
            list_append(&entry->allowed, node);
        }
        list_make_set(&entry->allowed);
    }
    return true;
}

static bool are_equal(const Entry *a, const Entry *b) {
    bool equal = a->depot == b->depot && a->allowed.count == b->allowed.count;
    for (Figure figure = 0; equal && figure < FIGURES; figure++)
        equal = a->figures[figure] == b->figures[figure];
    for (int i = 0; equal && i < a->allowed.count; i++)
        equal = a->allowed.items[i] == b->allowed.items[i];
    return equal;
}

static void add_type(const Fleet *fleet, const Entry *entry) {
    Problem *problem = fleet->problem;
    Vehicle *vehicle = problem_add_vehicle(problem, type_id(problem->vehicle_count).text);
    vehicle->count = fleet->vehicles_an_entry;
    vehicle->start = vehicle->end = entry->depot;
    vehicle->shift = fleet->visits[entry->depot].window;
    vehicle->capacity[0] = entry->figures[CAPACITY];
    vehicle->max_duration = entry->figures[MAX_DURATION];
    vehicle->max_distance = entry->figures[MAX_DISTANCE];
    if (problem->objective == OBJECTIVE_COST)
        vehicle->costs = (VehicleCosts){.fixed = entry->figures[FIXED_COST], .distance = entry->figures[DISTANCE_COST]};
}

/* Only neighbours share a type, so that the types' counts still give each vehicle its number. */
static void add_types(const Fleet *fleet) {
    Problem *problem = fleet->problem;
    List *allowed = allocate((size_t)fleet->entry_count, sizeof *allowed);
    const Entry *entry = fleet->entries, *end = entry + fleet->entry_count;
    for (; entry < end; entry++) {
        if (entry > fleet->entries && are_equal(entry - 1, entry)) {
            problem->vehicles[problem->vehicle_count - 1].count++;
            continue;
        }
        if (problem->vehicle_count == MOST_VEHICLE_TYPES)
            break;
        allowed[problem->vehicle_count] = entry->allowed;
        add_type(fleet, entry);
    }
    if (entry < end)
        lines_fail(&fleet->file->parts[KEY_VEHICLES].heading,
                   "over the limit of %d vehicle types; give equal vehicles consecutive numbers", MOST_VEHICLE_TYPES);
    else if (vrplib_has(fleet->file, SECTION_VEHICLES_ALLOWED_CLIENTS) && !vrplib_restrict_access(problem, allowed))
        lines_fail(&fleet->file->parts[SECTION_VEHICLES_ALLOWED_CLIENTS].heading,
                   "the customers have over %d different sets of vehicles; split the problem", MOST_SKILLS);
    free(allowed);
}

void vrplib_read_fleet(const Vrplib *file, const List *depots, const Option *visits, Problem *problem) {
    Fleet fleet = {.file = file, .depots = depots, .visits = visits, .problem = problem};
    if (vrplib_has(file, SECTION_PRIZE) || has_any(file, KEY_VEHICLES_FIXED_COST, KEY_VEHICLES_UNIT_DISTANCE_COST) ||
        has_any(file, SECTION_VEHICLES_FIXED_COST, SECTION_VEHICLES_UNIT_DISTANCE_COST))
        problem->objective = OBJECTIVE_COST;
    bool ok = count_vehicles(&fleet);
    for (Figure figure = 0; ok && figure < FIGURES; figure++)
        ok = read_figure(&fleet, figure);
    if (ok && read_homes(&fleet) && read_allowed(&fleet))
        add_types(&fleet);
    for (int e = 0; e < fleet.entry_count; e++)
        free(fleet.entries[e].allowed.items);
    free(fleet.entries);
}
