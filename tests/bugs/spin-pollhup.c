/*
 * The loop looks only for POLLIN. Once the writer has gone, poll returns POLLHUP at once, every
 * time. Only the limit on rounds ends this program.
 *
 * finding: spin
 */
#include <poll.h>
#include <unistd.h>

enum { READ_END, WRITE_END };

int main(void)
{
    int fd[2];
    char text[16];

    pipe(fd);
    write(fd[WRITE_END], "bye", 3);
    close(fd[WRITE_END]);

    struct pollfd watched = { fd[READ_END], POLLIN, 0 };
    for (int round = 0; round < 200; round++) {
        poll(&watched, 1, -1);
        if (watched.revents & POLLIN)
            read(watched.fd, text, sizeof text);
#ifdef FIXED
        else if (watched.revents & POLLHUP)
            break;
#endif
    }
    close(fd[READ_END]);
    return 0;
}
