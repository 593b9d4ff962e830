/* Jobs and workers on standard output: as a table, or with --json as JSON. */
#pragma once

#include "common/base/flags.h"
#include "proto/status.h"

void listing_print_job(const Arguments *arguments, const JobStatus *job);
void listing_print_jobs(const Arguments *arguments, JobStatuses jobs);
void listing_print_workers(const Arguments *arguments, WorkerStatuses workers);
