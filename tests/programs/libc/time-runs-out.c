/* A loop that watches the clock ends, and so does a receive with a timeout. */
#include <errno.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

int main(void)
{
    struct timeval patience = { 0, 200000 };
    socklen_t length = sizeof patience;
    time_t start = time(NULL);
    int ends[2];
    char c;

    while (time(NULL) < start + 2)
        continue;
    socketpair(AF_UNIX, SOCK_STREAM, 0, ends);
    setsockopt(ends[0], SOL_SOCKET, SO_RCVTIMEO, &patience, length);
    patience.tv_usec = 0;
    getsockopt(ends[0], SOL_SOCKET, SO_RCVTIMEO, &patience, &length);
    printf("%ld\n", (long)patience.tv_usec);
    write(ends[1], "x", 1);
    printf("%zd\n", recv(ends[0], &c, 1, 0));
    printf("%d\n", recv(ends[0], &c, 1, 0) < 0 && errno == EAGAIN);
    return 0;
}
