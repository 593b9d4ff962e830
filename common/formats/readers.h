/* The problem formats. Each has a test of a text's content, and a reader that fills an empty problem, may
 * cut the text up, and adds its findings to `error`. */
#pragma once

#include "common/model/problem.h"

/* The id of the one vehicle type in the benchmark formats. */
#define BENCHMARK_VEHICLE "vehicle"

void read_problem_json(char *text, const char *source, Problem *problem, Error *error);

/* Schneider, Stenger and Goeke 2014. */
bool is_schneider(const char *text);
void read_schneider(char *text, const char *source, Problem *problem, Error *error);

/* Solomon 1987. */
bool is_solomon(const char *text);
void read_solomon(char *text, const char *source, Problem *problem, Error *error);

/* CVRP and VRPTW, with the sections of CEC-2020 (stations) and of roaming deliveries (clusters). */
bool is_vrplib(const char *text);
void read_vrplib(char *text, const char *source, Problem *problem, Error *error);
