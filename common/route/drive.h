/* Drives a tour, and decides the amounts to charge and the breaks. It handles every feature of the model, and gives
 * every finished plan those decisions, whichever evaluator found it.
 *
 * A tour leaves at its departure. Where the length of the day counts, it leaves no earlier, and as much later as helps.
 */
#pragma once

#include "common/route/outcome.h"

/* `trace` is NULL, or has room for each stop; it is filled as far as the drive gets. */
Outcome drive(const Network *network, const Tour *tour, StopState *trace);

/* Drives on past broken limits: a vehicle that is late travels back in time, and one that runs flat is given the
 * energy. The value leaves out the violation. It is INFINITY only if the tour is NOT_ALLOWED, or drives too far. If
 * several limits are broken, the verdict is about the energy. */
Outcome drive_forced(const Network *network, const Tour *tour, StopState *trace);

/* As drive, and sets the start of each of the vehicle's breaks, or NaN for one that is not taken. */
Outcome drive_with_breaks(const Network *network, const Tour *tour, StopState *trace, double *break_starts);

/* Whether a tour from outside is well formed and feasible, on roads that exist. `value` may be NULL. */
bool tour_is_drivable(const Network *network, const Tour *tour, double *value);
