/* When a tour should leave. */
#pragma once

#include "common/route/tour.h"

/* The span in which the choice of departure can matter to the tour's value: empty without traffic. */
Window departure_span(const Network *network, const Tour *tour);

/* Of the departures with the best objective, those that finish earliest, and of those the latest.
 * Under traffic the first step is a search and not a proof; the result is never worse than the tour's own. */
double departure_settle(const Network *network, const Tour *tour);
/* The earliest departure that is as good as the tour's own, which leaves the most room for further stops. */
double departure_loosen(const Network *network, const Tour *tour);
