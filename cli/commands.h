/* The subcommands of `ampelago`. Each adds what went wrong to `error`. */
#pragma once

#include "common/base/flags.h"

typedef ExitCode Command(const Arguments *arguments, Error *error);

Command command_solve, command_check, command_convert, command_strategies, command_submit, command_result;
Command command_jobs, command_workers, command_status, command_watch, command_wait, command_cancel, command_forget;
Command command_extend, command_keys, command_report, command_sweep;

/* Whether there are from `least` to `most` operands. `usage` names them. */
bool expect_operands(const Arguments *arguments, int least, int most, const char *usage, Error *error);

static inline bool wants_json(const Arguments *arguments) { return flags_value(arguments, "--json"); }
