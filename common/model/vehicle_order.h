/* An order of the vehicle types that does not depend on the file's. */
#pragma once

#include "common/model/problem.h"

/* Those that have vehicles come first, and then the largest. Alike types follow each other. */
int vehicle_compare(const Vehicle *a, const Vehicle *b);

/* Whether both have vehicles, and differ in nothing but their id and count. One that is under way is like no other. */
bool vehicles_are_alike(const Vehicle *a, const Vehicle *b);
