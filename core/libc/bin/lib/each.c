/* For a utility that has no options, and makes one call for each operand. */
#include <err.h>
#include <stddef.h>

static int for_each(char **operands, int (*call)(const char *), const char *usage)
{
    int failed = 0;

    if (*operands == NULL || **operands == '-')
        errx(1, "usage: %s", usage);
    for (; *operands != NULL; operands++) {
        if (call(*operands) < 0) {
            warn("'%s'", *operands);
            failed = 1;
        }
    }
    return failed;
}
