/* The "customers" of a problem file. */
#pragma once

#include "common/formats/values_json.h"

void read_customer_json(const Field *entry, Problem *problem);
