/* The coordinator's event loop: connects its rules to a channel, the clock and the merge program. */
#pragma once

#include "common/base/process.h"
#include "proto/channel.h"

/* Serves until the descriptor `stop` is readable. */
void server_run(Channel *channel, Log log, int stop);
