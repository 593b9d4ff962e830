/* Small arithmetic. Unlike fmin and fmax, these compile to one instruction. */
#pragma once

/* For the innermost loops, where the compiler's own choice has been measured to be slower. */
#define ALWAYS_INLINE static inline __attribute__((always_inline))

static inline double min(double a, double b) { return a < b ? a : b; }
static inline double max(double a, double b) { return a > b ? a : b; }
static inline double clamp(double value, double low, double high) { return min(max(value, low), high); }
static inline int imin(int a, int b) { return a < b ? a : b; }
static inline int imax(int a, int b) { return a > b ? a : b; }
