#pragma once
#include <stdlib.h>
static inline double knob(const char *name, double usual) { const char *v = getenv(name); return v ? atof(v) : usual; }
