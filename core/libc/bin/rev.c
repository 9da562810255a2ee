/* rev [file ...]: prints each line backwards. */
#include "lib/input.c"
#include "lib/lines.c"

static int reverse_line(char *line)
{
    for (int i = strlen(line) - 1; i >= 0; i--)
        putchar(line[i]);
    return putchar('\n') != EOF;
}

static void reverse(int fd, const char *name)
{
    each_line(fd, name, reverse_line);
}

int main(int argc, char **argv)
{
    each_input(argv + 1, reverse);
    return failed;
}
