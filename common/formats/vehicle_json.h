/* The "vehicles" of a problem file. */
#pragma once

#include "common/formats/values_json.h"

void read_vehicle_json(const Field *entry, Problem *problem);
/* Reads "aboard", once the customers are known. */
void read_aboard_json(const Field *entry, Problem *problem);
