/* The layout of a VRPLIB file: "KEY : value" lines and named sections, in any order. */
#pragma once

#include "common/formats/lines.h"

typedef enum {
    KEY_NAME,
    KEY_COMMENT,
    KEY_TYPE,
    KEY_DIMENSION,
    KEY_CAPACITY,
    KEY_VEHICLES,
    KEY_SERVICE_TIME,
    KEY_EDGE_WEIGHT_TYPE,
    KEY_EDGE_WEIGHT_FORMAT,
    KEY_NODE_COORD_TYPE,
    KEY_DISPLAY_DATA_TYPE,
    KEY_OPTIMAL_VALUE,
    KEY_STATIONS,
    KEY_ENERGY_CAPACITY,
    KEY_ENERGY_CONSUMPTION,
    KEY_TIME_HORIZON,
    KEY_NUM_CUSTOMERS,
    KEY_VEHICLES_MAX_DURATION,
    KEY_VEHICLES_MAX_DISTANCE,
    KEY_VEHICLES_FIXED_COST,
    KEY_VEHICLES_UNIT_DISTANCE_COST,
    SECTION_NODE_COORD,
    SECTION_DEMAND,
    SECTION_DEPOT,
    SECTION_TIME_WINDOW,
    SECTION_SERVICE_TIME,
    SECTION_EDGE_WEIGHT,
    SECTION_EDGE_TRAVEL_TIME,
    SECTION_CLUSTER,
    SECTION_STATIONS_COORD,
    SECTION_PRIZE,
    SECTION_CAPACITY,
    SECTION_VEHICLES_MAX_DURATION,
    SECTION_VEHICLES_MAX_DISTANCE,
    SECTION_VEHICLES_FIXED_COST,
    SECTION_VEHICLES_UNIT_DISTANCE_COST,
    SECTION_VEHICLES_DEPOT,
    SECTION_VEHICLES_ALLOWED_CLIENTS,
    VRPLIB_PARTS,
} VrplibPart;

extern const char *const VRPLIB_NAMES[];

typedef struct {
    Lines heading; /* its `line` is a key's value; its `number` is 0 if the part is absent */
    Lines *rows;   /* of a section */
    int row_count;
} VrplibEntry;

typedef struct {
    VrplibEntry parts[VRPLIB_PARTS];
    Lines end;
    bool ends_in_eof;
} Vrplib;

/* Reports keys that are unknown or repeated, and rows outside any section. */
void vrplib_split(Vrplib *file, char *text, const char *source, Error *error);
void vrplib_free(Vrplib *file);

static inline bool vrplib_has(const Vrplib *file, VrplibPart part) { return file->parts[part].heading.number != 0; }

bool vrplib_require(const Vrplib *file, VrplibPart part);
/* Holds also if the section is absent. */
bool vrplib_expect_rows(const Vrplib *file, VrplibPart part, int expected);
/* Takes a node's id from the row. Returns its location, or NONE after an error. */
int vrplib_take_node(const Problem *problem, Lines *row);
/* Each leaves `value` as it is if the key is absent. */
bool vrplib_number(const Vrplib *file, VrplibPart key, Range range, double *value);
bool vrplib_count(const Vrplib *file, VrplibPart key, int *value);
/* A square matrix from a section in the file's EDGE_WEIGHT_FORMAT, or NULL after an error. */
double *vrplib_matrix(const Vrplib *file, VrplibPart section, int size);
