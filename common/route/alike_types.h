/* The search takes alike vehicle types for one. These steps give each tour to a type of the problem again. */
#pragma once

#include "common/route/tour.h"

/* Gives the tours that a type has no vehicle for to alike types. */
void tours_spread_over_types(const Network *network, Tours *tours);

/* The same, but first gives each tour to the alike type that served most of its customers in an earlier plan. So a
 * named van keeps its round. */
void tours_inherit_types(const Network *network, Tours *tours, const Tours *earlier);
