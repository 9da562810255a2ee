/* mkfifo name ...: makes pipes that have names. */
#include <sys/stat.h>

#include "lib/each.c"

static int make(const char *path)
{
    return mkfifo(path, 0666);
}

int main(int argc, char **argv)
{
    return for_each(argv + 1, make, "mkfifo name ...");
}
