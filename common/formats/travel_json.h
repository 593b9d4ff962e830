/* The geography in a problem file: "travel" and "locations". */
#pragma once

#include "common/json/field.h"
#include "common/model/problem.h"

/* The problem's units must be known. */
void read_travel_json(const Field *root, Problem *problem);

/* The members "distances" and "durations", each NULL if it is left out or has not `size` rows. */
void read_matrices(const Field *object, int size, Travel *travel);

/* The id of an entry of a list, or NULL if it is missing, too long, or already among `taken`. */
const char *read_id(const Field *entry, const Names *taken);
