/* The kinds of value that several entries of a problem file have. */
#pragma once

#include "common/json/field.h"
#include "common/model/problem.h"

/* As field_object. `fleet_keys` are those of the rules for real fleets, whose use the problem notes. */
bool read_object(const Field *field, const char *const *keys, const char *const *fleet_keys, Problem *problem);

/* The entry's id. NULL if it has none that may be used. */
const char *read_id(const Field *entry, const Names *taken);
/* A copy in the problem of a short text, such as a unit or a skill. NULL if it is left out or too long. */
const char *read_label(const Field *field, Problem *problem);

/* Each reads a member of the entry. */
Window read_window(const Field *entry, const char *key, const Problem *problem);
int read_place(const Field *entry, const char *key, const Problem *problem);
/* One amount for each of the problem's loads. Those that are left out stay as they are. */
void read_amounts(const Field *entry, const char *key, Problem *problem, double *amounts);
List read_skills(const Field *entry, const char *key, Problem *problem);
