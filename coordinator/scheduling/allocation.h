/* Which worker runs which island. */
#pragma once

#include "coordinator/lifecycle/registry.h"

/* Shares the pool out anew if it is unsettled, and assigns and takes back islands to match. */
void allocation_run(Coordinator *coordinator);
