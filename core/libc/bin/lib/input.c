/* What the filters share: their operands are files, and "-" or none is standard input. */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int failed;

/* Calls `filter` with a descriptor for each file. One that cannot be opened sets `failed`. */
static void each_input(char **names, void (*filter)(int fd, const char *name))
{
    if (*names == NULL)
        filter(0, NULL);
    for (; *names != NULL; names++) {
        int is_standard = strcmp(*names, "-") == 0;
        int fd = is_standard ? 0 : open(*names, O_RDONLY);

        if (fd < 0) {
            warn("%s", *names);
            failed = 1;
            continue;
        }
        filter(fd, *names);
        if (!is_standard)
            close(fd);
    }
}

/* Reads as read does, but reports an error and treats it as the end. */
static int read_block(int fd, const char *name, char *block, int size)
{
    int n = read(fd, block, size);

    if (n >= 0)
        return n;
    warn("%s", name != NULL ? name : "-");
    failed = 1;
    return 0;
}

static void write_block(const char *block, long size)
{
    for (long n; size > 0; block += n, size -= n)
        if ((n = write(1, block, size)) < 0)
            err(1, "write error");
}

static void *resize(void *p, size_t size)
{
    if ((p = realloc(p, size)) == NULL)
        errx(2, "memory exhausted");
    return p;
}
