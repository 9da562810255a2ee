/* What a failed assertion says. */
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>

void __assert_c99(const char *test, const char *file, int line, const char *function)
{
    dprintf(2, "Assertion failed: %s, file %s, line %d, function %s\n", test, file, line, function);
    abort();
}
