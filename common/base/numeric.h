/* Small arithmetic. Unlike fmin and fmax, these compile to one instruction. */
#pragma once

static inline double min(double a, double b) { return a < b ? a : b; }
static inline double max(double a, double b) { return a > b ? a : b; }
static inline double clamp(double value, double low, double high) { return min(max(value, low), high); }
static inline int imin(int a, int b) { return a < b ? a : b; }
static inline int imax(int a, int b) { return a > b ? a : b; }
