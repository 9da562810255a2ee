/*
 * A socket is closed first and taken out of the epoll set afterwards, when its number no longer
 * means anything.
 *
 * finding: use-after-close
 */
#include <sys/epoll.h>
#include <sys/socket.h>
#include <unistd.h>

int main(void)
{
    int pair[2], epoll = epoll_create1(0);

    socketpair(AF_UNIX, SOCK_STREAM, 0, pair);
    struct epoll_event event = { .events = EPOLLIN, .data.fd = pair[0] };
    epoll_ctl(epoll, EPOLL_CTL_ADD, pair[0], &event);

#ifdef FIXED
    epoll_ctl(epoll, EPOLL_CTL_DEL, pair[0], NULL);
    close(pair[0]);
#else
    close(pair[0]);
    epoll_ctl(epoll, EPOLL_CTL_DEL, pair[0], NULL);
#endif
    close(pair[1]);
    close(epoll);
    return 0;
}
