/* From text to integers. */
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>

struct number {
    unsigned long magnitude;
    int negative, overflowed;
};

static int digit_value(int c)
{
    return isdigit(c) ? c - '0' : isalpha(c) ? tolower(c) - 'a' + 10 : 36;
}

static void parse(struct number *n, const char *s, char **end, int base)
{
    const char *p = s;
    int digit;

    if (end != NULL)
        *end = (char *)s;
    if (base < 0 || base == 1 || base > 36) {
        errno = EINVAL;
        return;
    }
    while (isspace(*p))
        p++;
    if (*p == '+' || *p == '-')
        n->negative = *p++ == '-';
    if ((base == 0 || base == 16) && p[0] == '0' && tolower(p[1]) == 'x' && isxdigit(p[2])) {
        base = 16;
        p += 2;
    } else if (base == 0) {
        base = *p == '0' ? 8 : 10;
    }
    for (; (digit = digit_value(*p)) < base; p++) {
        n->overflowed |= n->magnitude > (ULONG_MAX - digit) / base;
        n->magnitude = n->magnitude * base + digit;
        if (end != NULL)
            *end = (char *)p + 1;
    }
}

long strtol(const char *s, char **end, int base)
{
    struct number n = { 0 };

    parse(&n, s, end, base);
    if (n.overflowed || n.magnitude > (unsigned long)LONG_MAX + n.negative) {
        errno = ERANGE;
        return n.negative ? LONG_MIN : LONG_MAX;
    }
    return n.negative ? -n.magnitude : n.magnitude;
}

unsigned long strtoul(const char *s, char **end, int base)
{
    struct number n = { 0 };

    parse(&n, s, end, base);
    if (n.overflowed) {
        errno = ERANGE;
        return ULONG_MAX;
    }
    return n.negative ? -n.magnitude : n.magnitude;
}

long long strtoll(const char *s, char **end, int base) { return strtol(s, end, base); }
unsigned long long strtoull(const char *s, char **end, int base) { return strtoul(s, end, base); }
intmax_t strtoimax(const char *s, char **end, int base) { return strtol(s, end, base); }
uintmax_t strtoumax(const char *s, char **end, int base) { return strtoul(s, end, base); }
int atoi(const char *s) { return strtol(s, NULL, 10); }
long atol(const char *s) { return strtol(s, NULL, 10); }
long long atoll(const char *s) { return strtol(s, NULL, 10); }
