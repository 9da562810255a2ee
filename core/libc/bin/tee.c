/* tee [-a] [file ...]: copies standard input to standard output and to each file. */
#include "lib/input.c"

int main(int argc, char **argv)
{
    int how = O_TRUNC, fds[argc], c, n;
    char block[4096];

    while ((c = getopt(argc, argv, "a")) != -1) {
        if (c == '?')
            errx(1, "usage: tee [-a] [file ...]");
        how = O_APPEND;
    }
    for (int i = optind; i < argc; i++) {
        if ((fds[i] = open(argv[i], O_WRONLY | O_CREAT | how, 0666)) < 0) {
            warn("%s", argv[i]);
            failed = 1;
        }
    }
    while ((n = read_block(0, NULL, block, sizeof block)) > 0) {
        write_block(block, n);
        for (int i = optind; i < argc; i++) {
            if (fds[i] >= 0 && write(fds[i], block, n) != n) {
                warn("%s", argv[i]);
                failed = 1;
                fds[i] = -1;
            }
        }
    }
    return failed;
}
