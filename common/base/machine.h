/* What the machine allows this process. */
#pragma once

#include "common/base/error.h"

/* By its affinity and its control group's quota. */
int usable_cores(void);

/* Whether so many bytes more can be had, by the machine's free memory, the control group's limit and ulimit -v.
 * If not, the error says that `subject` needs them, and then gives the `fix`. */
bool memory_suffices(double bytes, const char *subject, const char *fix, Error *error);
