/* Small sums on integers. */
#include <inttypes.h>
#include <stdlib.h>
#include <strings.h>

int abs(int n) { return n < 0 ? -n : n; }
long labs(long n) { return n < 0 ? -n : n; }
long long llabs(long long n) { return n < 0 ? -n : n; }
intmax_t imaxabs(intmax_t n) { return n < 0 ? -n : n; }
div_t div(int a, int b) { return (div_t){ a / b, a % b }; }
ldiv_t ldiv(long a, long b) { return (ldiv_t){ a / b, a % b }; }
lldiv_t lldiv(long long a, long long b) { return (lldiv_t){ a / b, a % b }; }

int ffs(int bits)
{
    for (int i = 0; i < 32; i++)
        if (bits & (1u << i))
            return i + 1;
    return 0;
}
