/* The search ranks plans by their objective, and does not tell those apart that tie in it. This last pass does. */
#pragma once

#include "common/route/tour.h"

/* Makes the simple changes that give a valid plan less cost, duration or arrivals, and are no worse in what ranks
 * before those: another vehicle type, another station on the way, a route reversed, stops at one location put together,
 * or two routes joined. Returns whether it has made any. */
bool ties_improve(const Network *network, Tours *tours);
