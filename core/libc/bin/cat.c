/* cat [-nu] [file ...]: copies files to standard output. -n numbers the lines. */
#include "lib/input.c"

static int numbered;

static void number_lines(const char *block, int n)
{
    static int line, mid_line;

    for (int i = 0; i < n; i++) {
        if (!mid_line)
            printf("%6d\t", ++line);
        mid_line = putchar(block[i]) != '\n';
    }
    fflush(stdout);
}

static void cat(int fd, const char *name)
{
    char block[4096];
    int n;

    while ((n = read_block(fd, name, block, sizeof block)) > 0) {
        if (numbered)
            number_lines(block, n);
        else
            write_block(block, n);
    }
}

int main(int argc, char **argv)
{
    int c;

    while ((c = getopt(argc, argv, "nu")) != -1) {
        if (c == '?')
            errx(1, "usage: cat [-nu] [file ...]");
        numbered |= c == 'n';
    }
    each_input(argv + optind, cat);
    return failed;
}
