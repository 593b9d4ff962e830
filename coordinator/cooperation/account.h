/* A job's plan file, with the account of how the plan was found. */
#pragma once

#include "coordinator/cooperation/state.h"

/* There must be a best plan. */
void account_write_plan(const Cooperation *cooperation, Buffer *out);
