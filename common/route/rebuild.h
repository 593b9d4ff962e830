/* Rebuilds routes of which only the customers' order is known, as in a .sol. */
#pragma once

#include "common/route/tour.h"

/* Each of `orders` lists customers in place of sites. Chooses vehicle types, reloads, delivery places and
 * stations, one route at a time. Where no choice is feasible the route stays bare, for the checker to say why. */
Tours rebuild_tours(const Network *network, const Tours *orders);
