/* Reporting errno on standard error. */
#include <errno.h>
#include <stdio.h>
#include <string.h>

void perror(const char *what)
{
    if (what == NULL || *what == '\0')
        fprintf(stderr, "%s\n", strerror(errno));
    else
        fprintf(stderr, "%s: %s\n", what, strerror(errno));
}
