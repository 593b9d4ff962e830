/* Turns VRPLIB's lists of the customers that each vehicle may serve into skills. */
#pragma once

#include "common/model/problem.h"

/* `allowed` has a set of locations for each vehicle type. Customers that the same types may serve need the same skill,
 * and those that all may serve need none. False if that takes too many skills. */
bool vrplib_restrict_access(Problem *problem, const List *allowed);
