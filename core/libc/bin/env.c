/* env [-i] [NAME=value ...] [command ...]: prints the environment, or runs a command in it. */
#include <err.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    if (*++argv != NULL && strcmp(*argv, "-i") == 0) {
        clearenv();
        argv++;
    }
    while (*argv != NULL && strchr(*argv, '=') != NULL)
        putenv(*argv++);
    if (*argv != NULL) {
        execvp(*argv, argv);
        err(errno == ENOENT ? 127 : 126, "'%s'", *argv);
    }
    for (char **entry = environ; entry != NULL && *entry != NULL; entry++)
        puts(*entry);
    return 0;
}
