/*
 * Epoll watches the open file, not the number. A copy keeps the file open after the close, so
 * epoll goes on reporting a descriptor that no longer exists.
 *
 * finding: stale-epoll
 */
#include <sys/epoll.h>
#include <unistd.h>

enum { READ_END, WRITE_END };

int main(void)
{
    int fd[2], epoll = epoll_create1(0);

    pipe(fd);
    struct epoll_event event = { .events = EPOLLIN, .data.fd = fd[READ_END] };
    epoll_ctl(epoll, EPOLL_CTL_ADD, fd[READ_END], &event);
    int copy = dup(fd[READ_END]);

#ifdef FIXED
    epoll_ctl(epoll, EPOLL_CTL_DEL, fd[READ_END], NULL);
#endif
    close(fd[READ_END]);
    write(fd[WRITE_END], "x", 1);
    int ready = epoll_wait(epoll, &event, 1, 0);

    close(copy);
    close(fd[WRITE_END]);
    close(epoll);
    return ready;
}
