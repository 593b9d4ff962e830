/* A place where a vehicle can stop, with all that the rules need to know of it. */
#pragma once

#include "common/model/problem.h"

typedef enum { SITE_DELIVERY, SITE_LOCKER, SITE_CHARGER, SITE_SWAP, SITE_START, SITE_END, SITE_RELOAD } SiteKind;

typedef struct {
    double opens, closes;  /* hard */
    double service;        /* or a station's fixed duration; a locker's is part of the leg that leaves it */
    double demand, pickup; /* of the first load */
    double due;            /* later than this is tardiness, or is past `closes` */
    SiteKind kind;
    int location; /* NONE for the end of an open route */
    int customer; /* or NONE */
    int facility; /* the locker, station or vehicle type; else NONE */
} Site;

static inline bool site_is_station(const Site *site) { return site->kind == SITE_CHARGER || site->kind == SITE_SWAP; }

/* A station or a reload: a stop that is there only to make the deliveries possible. */
static inline bool site_is_support(const Site *site) { return site_is_station(site) || site->kind == SITE_RELOAD; }

/* Parcels in a row for one locker share one visit. */
static inline bool site_joins_visit(const Site *before, const Site *site) {
    return before->kind == SITE_LOCKER && site->kind == SITE_LOCKER && site->facility == before->facility;
}
