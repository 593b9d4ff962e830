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
/* Improves the offer if it can by giving `site` the empty route. */
void insertion_try_alone(Inserter *inserter, Route *empty, int site);
