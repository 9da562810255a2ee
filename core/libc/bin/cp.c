/* cp file ... target: copies files. */
#include <fcntl.h>
#include <unistd.h>

#include "lib/transfer.c"

static int copy(const char *from, const char *to)
{
    struct stat source, target;
    char block[4096];
    int in, out, n;

    if (stat(from, &source) < 0)
        return -1;
    if (S_ISDIR(source.st_mode))
        errx(1, "'%s' is a directory", from);
    if (stat(to, &target) == 0 && target.st_ino == source.st_ino && target.st_dev == source.st_dev)
        errx(1, "'%s' and '%s' are the same file", from, to);
    if ((in = open(from, O_RDONLY)) < 0)
        return -1;
    if ((out = open(to, O_WRONLY | O_CREAT | O_TRUNC, source.st_mode & 0777)) < 0) {
        close(in);
        return -1;
    }
    while ((n = read(in, block, sizeof block)) > 0 && write(out, block, n) == n)
        continue;
    close(in);
    close(out);
    return n == 0 ? 0 : -1;
}

int main(int argc, char **argv)
{
    return transfer_all(argc, argv, copy);
}
