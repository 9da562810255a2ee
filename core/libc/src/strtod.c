/* From decimal text to floating point. */
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

/* Returns the length of the unsigned number at s, which is 0 if there is none. */
static size_t parse_decimal(const char *s, double *value)
{
    size_t digits = strspn(s, DIGITS), n = digits;
    int is_zero;

    if (s[n] == '.') {
        digits += strspn(s + n + 1, DIGITS);
        n = digits + 1;
    }
    if (digits == 0)
        return 0;
    is_zero = strspn(s, "0.") >= n;
    if (tolower(s[n]) == 'e') {
        size_t at = n + 1 + (s[n + 1] == '+' || s[n + 1] == '-');

        if (isdigit(s[at]))
            n = at + strspn(s + at, DIGITS);
    }
    *value = __builtin_parse_double(s, n);
    if (*value == __builtin_inf() || (*value == 0 && !is_zero))
        errno = ERANGE;
    return n;
}

double strtod(const char *s, char **end)
{
    const char *p = s + strspn(s, " \t\n\v\f\r");
    int negative = *p == '-';
    double value = 0;
    size_t n = 3;

    if (*p == '+' || *p == '-')
        p++;
    if (strncasecmp(p, "inf", 3) == 0) {
        value = __builtin_inf();
        n = strncasecmp(p, "infinity", 8) == 0 ? 8 : 3;
    } else if (strncasecmp(p, "nan", 3) == 0) {
        value = __builtin_nan("");
    } else {
        n = parse_decimal(p, &value);
    }
    if (end != NULL)
        *end = (char *)(n > 0 ? p + n : s);
    return negative && n > 0 ? -value : value;
}

float strtof(const char *s, char **end) { return strtod(s, end); }
long double strtold(const char *s, char **end) { return strtod(s, end); }
double atof(const char *s) { return strtod(s, NULL); }
