/* The coordinator daemon's options, from its command line and its configuration file. */
#pragma once

#include "common/service/config.h"
#include "coordinator/front/http.h"

extern const Flag COORDINATOR_FLAGS[], COORDINATOR_CONFIG_FLAG[];

typedef struct {
    Config config; /* holds the texts */
    const char *state;
    Listening listening;
    int most_jobs;
    bool has_http;
    HttpAddress http;
} CoordinatorOptions;

/* To be freed even after a failure. */
bool coordinator_options_read(CoordinatorOptions *options, const Arguments *given, Log log, Error *error);
void coordinator_options_free(CoordinatorOptions *options);
