/* The constant-time evaluator for routes that may break their limits. A sweep along the route defines the violation.
 * Joining two labels estimates it, and is exact if no battery is involved. */
#pragma once

#include "common/evaluate/evaluator.h"

extern const Evaluator PENALISED_EVALUATOR;
