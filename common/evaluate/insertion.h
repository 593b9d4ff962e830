/* Finds the cheapest place for a customer's site, with the stations or reloads that it then needs. */
#pragma once

#include "common/base/random.h"
#include "common/evaluate/route.h"

/* A place that passed the cheap bounds. */
typedef struct {
    double estimate; /* of the added value; a lower bound on a constant network */
    Route *route;
    int after, site;
    int shape; /* the evaluator's own notes */
} Candidate;

/* The best insertion found so far. Its splice's sites are the inserter's. */
typedef struct {
    Route *route; /* NULL while there is none */
    Splice splice;
    double departure;
    double delta; /* the added value; before there is a route, the most that is of interest */
} Offer;

typedef struct {
    Evaluator *evaluator;
    Random *random;
    double skip;   /* the chance of passing over a position */
    bool thorough; /* trust no estimate, and place a route's stations anew where the usual mends fail */
    bool gaps;     /* may use missing roads, at their penalty */
    bool appends;  /* looks only at the last position of a route */
    Offer offer;
    Candidate *candidates;
    int candidate_count, candidate_room;
    int *offered_sites, *trial_sites;
    struct Outing *outings;
} Inserter;

Inserter *inserter_new(Evaluator *evaluator, Random *random);
void inserter_free(Inserter *inserter);

/* Starts a search for an insertion that adds less than `limit`. */
void insertion_begin(Inserter *inserter, double limit);
/* Notes the positions of a feasible route with customers where `site` might go. */
void insertion_scan(Inserter *inserter, Route *route, int site);
/* Evaluates the noted positions, and improves the offer if it can. */
void insertion_resolve(Inserter *inserter);
/* Ignores the value, and takes the first noted position that works in the order of `key`. Under penalties or on
 * a general network, only the positions that look cheapest have been noted. */
void insertion_resolve_by(Inserter *inserter, double (*key)(Inserter *inserter, const Candidate *candidate));
/* Improves the offer if it can by giving `site` the empty route. */
void insertion_try_alone(Inserter *inserter, Route *empty, int site);
