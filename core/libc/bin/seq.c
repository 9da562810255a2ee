/* seq [first [step]] last: counts, in whole numbers. */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>

static long number(const char *text)
{
    char *end;
    long n = strtol(text, &end, 10);

    if (end == text || *end != '\0')
        errx(1, "not a whole number: '%s'", text);
    return n;
}

int main(int argc, char **argv)
{
    long step = argc == 4 ? number(argv[2]) : 1, last;

    if (argc < 2 || argc > 4 || step == 0)
        errx(1, "usage: seq [first [step]] last");
    last = number(argv[argc - 1]);
    for (long n = argc > 2 ? number(argv[1]) : 1; step > 0 ? n <= last : n >= last; n += step)
        if (printf("%ld\n", n) < 0)
            err(1, "write error");
    return 0;
}
