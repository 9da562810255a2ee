/* echo [-n] [word ...]: prints its arguments, with backslash escapes, in one write. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "lib/escape.c"

int main(int argc, char **argv)
{
    int newline = argc < 2 || strcmp(argv[1], "-n") != 0, going = 1;
    size_t size = 1;
    char *text, *end;

    for (int i = 1; i < argc; i++)
        size += strlen(argv[i]) + 1;
    if ((text = end = malloc(size)) == NULL)
        return 1;
    for (int i = newline ? 1 : 2; going && i < argc; i++)
        if ((going = copy_unescaped(&end, argv[i])) && i + 1 < argc)
            *end++ = ' ';
    if (going && newline)
        *end++ = '\n';
    if (end == text || write(1, text, end - text) >= 0)
        return 0;
    write(2, "echo: write error\n", 18);
    return 1;
}
