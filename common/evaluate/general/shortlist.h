/* The first half of an insertion on the general evaluator. Driving a tour is dear, so each position is estimated from
 * its route's last drive, and only the most promising ones make the inserter's shortlist. */
#pragma once

#include "common/evaluate/inserter.h"

/* A candidate's shape. */
enum { RELOAD_BEFORE = 1, RELOAD_AFTER = 2, NEEDS_STATION = 4 };
enum { MOST_SHAPE_SITES = 3, WORK_A_POSITION = 6 };

/* The sites that go in at the candidate's position. Returns their number. */
int shape_sites(const Candidate *candidate, int *sites);

/* From position `first` on. */
void shortlist_scan(Inserter *inserter, Route *route, int site, int first);
