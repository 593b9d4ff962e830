/* How the pool's islands are shared among the jobs. */
#pragma once

#include <stdbool.h>

typedef struct {
    int priority;
    int islands;   /* exactly so many; 0 for a fair share */
    bool pinned;   /* it has them, and cannot give them up */
    bool will_pin; /* it would be pinned once it ran */
    int granted;
} Claim;

/* Pinned claims come first, and then each priority from the highest. Within one, claims are met in their order, with
 * one island for each that takes a share, and those then split what is left. A claim on more islands than there are
 * needs the whole pool. */
void shares_allot(Claim *claims, int count, int islands);
