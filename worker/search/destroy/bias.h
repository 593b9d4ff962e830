/* Removal by rank, for operators that score customers. */
#pragma once

#include "worker/search/workshop.h"

/* Strikes `count` of the first `length` customers in workshop->ranked, preferring low keys: each pick is at
 * the fraction u^bias of those that are left, for a uniform u. */
void strike_ranked(Workshop *workshop, int length, int count, double bias);
