/* Mathematical functions. They do not set errno. */
#ifndef _MATH_H
#define _MATH_H
#define M_E 2.7182818284590452354
#define M_LOG2E 1.4426950408889634074
#define M_LOG10E 0.43429448190325182765
#define M_LN2 0.69314718055994530942
#define M_LN10 2.30258509299404568402
#define M_PI 3.14159265358979323846
#define M_PI_2 1.57079632679489661923
#define M_PI_4 0.78539816339744830962
#define M_1_PI 0.31830988618379067154
#define M_2_PI 0.63661977236758134308
#define M_SQRT2 1.41421356237309504880
#define M_SQRT1_2 0.70710678118654752440
#define HUGE_VAL (__builtin_inf())
#define INFINITY ((float)__builtin_inf())
#define NAN ((float)__builtin_nan(""))

int __isnan(double), __isinf(double), __isfinite(double), __signbit(double);
#define isnan(x) __isnan(x)
#define isinf(x) __isinf(x)
#define isfinite(x) __isfinite(x)
#define signbit(x) __signbit(x)

double sqrt(double), cbrt(double), pow(double, double), hypot(double, double);
double sin(double), cos(double), tan(double), asin(double), acos(double), atan(double);
double atan2(double, double), sinh(double), cosh(double), tanh(double);
double exp(double), exp2(double), log(double), log2(double), log10(double);
double floor(double), ceil(double), round(double), trunc(double), rint(double), nearbyint(double);
double fabs(double), fmod(double, double), fmin(double, double), fmax(double, double);
double copysign(double, double), modf(double, double *), frexp(double, int *), ldexp(double, int);
long lround(double), lrint(double);
long long llround(double);

float sqrtf(float), sinf(float), cosf(float), tanf(float), atanf(float), expf(float), logf(float);
float floorf(float), ceilf(float), roundf(float), truncf(float), fabsf(float);
float powf(float, float), fmodf(float, float), atan2f(float, float);
float fminf(float, float), fmaxf(float, float);
#define sqrtl sqrt
#define powl pow
#define fabsl fabs
#endif
