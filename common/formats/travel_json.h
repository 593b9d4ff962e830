/* The geography in a problem file: "travel" and "locations". */
#pragma once

#include "common/formats/values_json.h"

/* The problem's units must be known. */
void read_travel_json(const Field *root, Problem *problem);

/* The members "distances" and "durations", each NULL if it is left out or has not `size` rows. */
void read_matrices(const Field *object, int size, Travel *travel);
