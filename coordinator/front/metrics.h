/* The coordinator's figures in Prometheus's text format. */
#pragma once

#include "coordinator/front/overview.h"

void metrics_write(const Overview *overview, int connections, Buffer *out);
