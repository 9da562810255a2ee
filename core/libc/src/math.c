/* Mathematical functions, most of which the machine computes. */
#include <math.h>

double sqrt(double x) { return __builtin_sqrt(x); }
double cbrt(double x) { return __builtin_cbrt(x); }
double sin(double x) { return __builtin_sin(x); }
double cos(double x) { return __builtin_cos(x); }
double tan(double x) { return __builtin_tan(x); }
double asin(double x) { return __builtin_asin(x); }
double acos(double x) { return __builtin_acos(x); }
double atan(double x) { return __builtin_atan(x); }
double sinh(double x) { return __builtin_sinh(x); }
double cosh(double x) { return __builtin_cosh(x); }
double tanh(double x) { return __builtin_tanh(x); }
double exp(double x) { return __builtin_exp(x); }
double log(double x) { return __builtin_log(x); }
double log2(double x) { return __builtin_log2(x); }
double log10(double x) { return __builtin_log10(x); }
double floor(double x) { return __builtin_floor(x); }
double ceil(double x) { return __builtin_ceil(x); }
double round(double x) { return __builtin_round(x); }
double trunc(double x) { return __builtin_trunc(x); }
double fabs(double x) { return __builtin_fabs(x); }
double atan2(double x, double y) { return __builtin_atan2(x, y); }
double pow(double x, double y) { return __builtin_pow(x, y); }
double fmod(double x, double y) { return __builtin_fmod(x, y); }
double hypot(double x, double y) { return __builtin_hypot(x, y); }

int __isnan(double x) { return x != x; }
int __isinf(double x) { return fabs(x) == HUGE_VAL; }
int __isfinite(double x) { return fabs(x) < HUGE_VAL; }
int __signbit(double x) { return x < 0 || (x == 0 && 1 / x < 0); }

double exp2(double x) { return pow(2, x); }
double fmin(double x, double y) { return x < y || isnan(y) ? x : y; }
double fmax(double x, double y) { return x > y || isnan(y) ? x : y; }
double copysign(double x, double y) { return signbit(y) ? -fabs(x) : fabs(x); }
double nearbyint(double x) { return rint(x); }
long lrint(double x) { return rint(x); }
long lround(double x) { return round(x); }
long long llround(double x) { return round(x); }

/* Unlike round, this takes a half to the even side. */
double rint(double x)
{
    return fabs(x - trunc(x)) == 0.5 ? 2 * round(x / 2) : round(x);
}

double modf(double x, double *whole)
{
    *whole = trunc(x);
    return copysign(isinf(x) ? 0 : x - *whole, x);
}

/* In two steps, since the power alone may be out of range when the result is not. */
double ldexp(double x, int exponent)
{
    return x == 0 ? x : x * exp2(exponent / 2) * exp2(exponent - exponent / 2);
}

double frexp(double x, int *exponent)
{
    *exponent = 0;
    if (x == 0 || !isfinite(x))
        return x;
    for (; fabs(x) >= 1; x /= 2)
        ++*exponent;
    for (; fabs(x) < 0.5; x *= 2)
        --*exponent;
    return x;
}
