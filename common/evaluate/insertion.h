/* Finds the cheapest place for a customer's site, with the stations or reloads that it then needs. */
#pragma once

#include "common/base/random.h"
#include "common/evaluate/survey.h"

/* The best insertion found so far. Its splice's sites are the inserter's. */
typedef struct {
    Route *route; /* NULL while there is none */
    Splice splice;
    double departure;
    double delta; /* the added value; before there is a route, the most that is of interest */
} Insertion;

enum { LONGEST_SHORTLIST = 30 };

typedef struct {
    Workspace *workspace;
    Random *random;
    double skip;   /* the chance of passing over a position */
    bool thorough; /* trust no estimate, and place a route's stations anew where the usual mends fail */
    bool gaps;     /* may use missing roads, at their penalty */
    Insertion best;
    Survey survey;                          /* the noted positions, on a constant network */
    Candidate shortlist[LONGEST_SHORTLIST]; /* ... and on any other, by rising estimate */
    int listed;
    int *offered_sites, *trial_sites;
    struct Outing *outings;
} Inserter;

Inserter *inserter_new(Workspace *workspace, Random *random);
void inserter_free(Inserter *inserter);

/* Starts a search for an insertion that adds less than `limit`. */
void insertion_begin(Inserter *inserter, double limit);
/* Notes the positions of a feasible route with customers where `site` might go. */
void insertion_scan(Inserter *inserter, Route *route, int site);
/* The same, of the listed routes. Each must admit its demand. */
void insertion_scan_all(Inserter *inserter, Route *routes, const List *listed, int site);
/* The same, of a route's last position alone. */
void insertion_scan_end(Inserter *inserter, Route *route, int site);
/* Evaluates the noted positions, and improves the offer if it can. */
void insertion_resolve(Inserter *inserter);
/* Ignores the value, and takes the first noted position that works in the order of `key`. Only the
 * positions that look cheapest take part: a hundred, or ten under penalties or on a general network. */
void insertion_resolve_by(Inserter *inserter, double (*key)(Inserter *inserter, const Candidate *candidate));
/* Improves the offer if it can by giving `site` the empty route. */
void insertion_try_alone(Inserter *inserter, Route *empty, int site);
