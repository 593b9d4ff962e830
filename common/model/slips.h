/* What is legal in a problem, but unlikely to be meant. */
#pragma once

#include "common/model/problem.h"

/* Adds a line for each such setting and location. */
void slips_find(const Problem *problem, Error *warnings);
