/* printenv [name ...]: prints variables of the environment, or all of it. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    int missing = 0;

    for (char **entry = environ; argc < 2 && *entry != NULL; entry++)
        puts(*entry);
    for (int i = 1; i < argc; i++) {
        if (getenv(argv[i]) != NULL)
            puts(getenv(argv[i]));
        else
            missing = 1;
    }
    return missing;
}
