/* rmdir directory ...: removes empty directories. */
#include <unistd.h>

#include "lib/each.c"

int main(int argc, char **argv)
{
    return for_each(argv + 1, rmdir, "rmdir directory ...");
}
