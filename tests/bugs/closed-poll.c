/*
 * A pipe is closed but stays in the array for poll. The call succeeds, and reports POLLNVAL for
 * that entry.
 *
 * finding: use-after-close
 */
#include <poll.h>
#include <unistd.h>

enum { READ_END, WRITE_END };

int main(void)
{
    int a[2], b[2];

    pipe(a);
    pipe(b);
    struct pollfd watched[] = { { a[READ_END], POLLIN, 0 }, { b[READ_END], POLLIN, 0 } };

    close(a[READ_END]);
    close(a[WRITE_END]);
#ifdef FIXED
    watched[0].fd = -1;             /* poll skips a negative number */
#endif
    write(b[WRITE_END], "x", 1);
    poll(watched, 2, -1);
    return watched[0].revents != 0;
}
