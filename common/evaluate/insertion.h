/* Finds the cheapest place for a customer's site, with the stations or reloads that it then needs. */
#pragma once

#include "common/evaluate/inserter.h"

Inserter *inserter_new(Workspace *workspace, Random *random);
void inserter_free(Inserter *inserter);

/* Starts a search for an insertion that adds less than `limit`. Its result is inserter->best. */
void insertion_begin(Inserter *inserter, double limit);
/* Notes the positions of a feasible route with customers where `site` might go. */
void insertion_scan(Inserter *inserter, Route *route, int site);
/* The same, of the listed routes. route_may_take must hold for each. */
void insertion_scan_all(Inserter *inserter, Route *routes, const List *listed, int site);
/* The same, of a route's last position alone. */
void insertion_scan_end(Inserter *inserter, Route *route, int site);
/* Evaluates the noted positions, and improves the best insertion if it can. */
void insertion_resolve(Inserter *inserter);
/* Ignores the value, and takes the first noted position that works in the order of `key`. Only the
 * positions that look cheapest take part: a hundred, or ten under penalties or on the general evaluator. */
void insertion_resolve_by(Inserter *inserter, double (*key)(Inserter *inserter, const Candidate *candidate));
/* Improves the best insertion if it can by giving `site` the empty route. */
void insertion_try_alone(Inserter *inserter, Route *empty, int site);
