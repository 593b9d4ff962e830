/* A job's best plan for the live page. */
#pragma once

#include "coordinator/front/overview.h"

/* As the pages draw it; see report_write_view. */
bool coordinator_view(Coordinator *coordinator, const char *id, Buffer *out, Error *error);
