/*
 * A pipe is closed but stays in the set for select. The whole call fails with EBADF, so the
 * other pipe is not served either.
 *
 * finding: use-after-close
 */
#include <stdio.h>
#include <sys/select.h>
#include <unistd.h>

enum { READ_END, WRITE_END };

int main(void)
{
    int a[2], b[2];
    fd_set watched;

    pipe(a);
    pipe(b);
    FD_ZERO(&watched);
    FD_SET(a[READ_END], &watched);
    FD_SET(b[READ_END], &watched);

    close(a[READ_END]);
    close(a[WRITE_END]);
#ifdef FIXED
    FD_CLR(a[READ_END], &watched);
#endif
    write(b[WRITE_END], "x", 1);
    if (select(b[READ_END] + 1, &watched, NULL, NULL, NULL) == -1) {
        perror("select");
        return 1;
    }
    return 0;
}
