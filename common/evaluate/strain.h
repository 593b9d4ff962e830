/* The constant-time evaluator's side of routes that may break their limits. A vehicle that is late travels back
 * in time, and one that runs flat is given the energy; both are counted as excess (after Nagata, Bräysy and
 * Dullaert 2010). A sweep along the route defines the excess, and joining labels estimates it. */
#pragma once

#include "common/evaluate/route.h"

/* Sets all of the route's labels, its strains, its excess and its value. */
void strain_refresh(const Workspace *workspace, Route *route);

/* The penalised value of a whole tour. */
double strain_price(const Workspace *workspace, const Tour *tour);

/* An estimate of route_price, in time that depends only on the splice. Exact if no battery is involved. */
double strain_estimate(const Workspace *workspace, const Route *head, Splice splice, const Route *tail);
