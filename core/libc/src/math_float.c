/* The mathematical functions for float, computed as double. */
#include <math.h>

float sqrtf(float x) { return sqrt(x); }
float sinf(float x) { return sin(x); }
float cosf(float x) { return cos(x); }
float tanf(float x) { return tan(x); }
float atanf(float x) { return atan(x); }
float expf(float x) { return exp(x); }
float logf(float x) { return log(x); }
float floorf(float x) { return floor(x); }
float ceilf(float x) { return ceil(x); }
float roundf(float x) { return round(x); }
float truncf(float x) { return trunc(x); }
float fabsf(float x) { return fabs(x); }
float powf(float x, float y) { return pow(x, y); }
float fmodf(float x, float y) { return fmod(x, y); }
float atan2f(float x, float y) { return atan2(x, y); }
float fminf(float x, float y) { return fmin(x, y); }
float fmaxf(float x, float y) { return fmax(x, y); }
