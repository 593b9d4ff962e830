/* Plans, for people to read. */
#pragma once

#include <stdio.h>

#include "common/base/text.h"
#include "common/json/tree.h"
#include "common/model/plan.h"

/* "12 vehicles, 1043.38 km", with what else the problem ranks plans by. `problem` may be NULL. */
Phrase summary_score(const Problem *problem, const Score *score);
/* "1.2 M" */
Phrase summary_count(double count);

/* The totals of a checked plan, and the customers that it leaves out. */
void summary_print(FILE *out, const Problem *problem, const Plan *plan);
/* A line on the "search" of a plan file. */
void summary_print_search(FILE *out, Json tree);
void summary_print_routes(FILE *out, const Problem *problem, const Plan *plan);
