/* yes [word ...]: prints a line for ever, or until SIGPIPE says that nobody is reading. */
#include <err.h>
#include <string.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    size_t length = 0, size = argc > 1 ? 0 : 2;

    for (int i = 1; i < argc; i++)
        size += strlen(argv[i]) + 1;

    char block[size + 4096];

    strcpy(block, "y");
    for (int i = 1; i < argc; i++) {
        length = stpcpy(block + length, argv[i]) - block;
        block[length++] = ' ';
    }
    block[size - 1] = '\n';

    /* Many lines to a write, so that a pipe fills in a few calls. */
    for (; 2 * size <= 4096; size *= 2)
        memcpy(block + size, block, size);
    while (write(1, block, size) >= 0)
        continue;
    err(1, "standard output");
}
