/* The printf and scanf families, and numbers as text. */
#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

int main(void)
{
    double values[] = { 0, -0.0, 0.5, 2.5, 1e-5, 123456.789, 999999.5, 1e20, -HUGE_VAL };
    char a[20], b[20], raw[2] = { 'o', 'k' }, *p;
    int i, j, k, n;
    double d;
    float f;

    printf("%5d|%-5d|%05d|%+d|% d|%.3d|%.0d|%*d|%08.3d\n", 1, 2, -3, 4, 5, 6, 0, -4, 7, 8);
    printf("%#x %#X %#o %#o %hhd %hu %lld %" PRIu64 "\n", 255, 255, 8, 0, 200, -1,
        (long long)INT64_MIN, -1UL);
    printf("%.2s|%5s|%-3c|%%|%n\n", raw, "ab", 'c', &n);
    for (i = 0; i < 9; i++) {
        d = values[i];
        printf("%f %.0f %+.2e %g %G %#.0f %09.2f %.3g\n", d, d, d, d, d, d, d, d);
    }
    printf("%d %d\n", n, snprintf(a, 4, "%d", 123456));
    puts(a);
    n = sscanf("12 0x1f 017 word, rest", "%d %i %i %[^,], %3s", &i, &j, &k, a, b);
    printf("%d %d %d %d %s %s\n", n, i, j, k, a, b);
    n = sscanf("1.5e2 -.25 7 1234%", "%lf%f%*d%2d%n", &d, &f, &i, &j);
    printf("%d %g %g %d %d\n", n, d, f, i, j);
    printf("%d %d %d\n", sscanf(" ", "%d", &i), sscanf("x", "%d", &i), sscanf("1", "%d%d", &i, &j));
    printf("%ld %ld %lu\n", strtol(" -0x1F", 0, 0), strtol("z", 0, 36), strtoul("-1", 0, 10));
    printf("%ld", strtol("99999999999999999999x", &p, 10));
    printf(" %d %s\n", errno == ERANGE, p);
    d = strtod(" 1.e2e", &p);
    printf("%g %s %g\n", d, p, atof("-inf"));
    d = frexp(48, &i);
    printf("%g %d %g %g %g %g\n", d, i, ldexp(d, i), rint(2.5), hypot(3, 4), modf(-1.25, values));
    fflush(stdout);
    dprintf(1, "%s\n", "direct");
    return 0;
}
