/*
 * Standard error is closed to silence it. The next open takes the free 2, and a warning lands
 * in the middle of the data.
 *
 * finding: standard-slot
 */
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

int main(void)
{
#ifdef FIXED
    int null = open("/dev/null", O_WRONLY);
    dup2(null, STDERR_FILENO);
    close(null);
#else
    close(STDERR_FILENO);
#endif

    int table = open("table.csv", O_WRONLY | O_CREAT | O_TRUNC, 0644);
    write(table, "alice,10\n", 9);
    fprintf(stderr, "warning: bob has no score\n");
    write(table, "carol,30\n", 9);
    close(table);
    return 0;
}
