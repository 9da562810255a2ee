/*
 * At end of file the loop closes the pipe but goes on polling it. poll returns POLLNVAL at
 * once, every time. Only the limit on rounds ends this program.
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
    for (int round = 0; round < 200 && watched.fd != -1; round++) {
        poll(&watched, 1, -1);
        if (watched.revents & (POLLIN | POLLHUP) && read(watched.fd, text, sizeof text) == 0) {
            close(watched.fd);
#ifdef FIXED
            watched.fd = -1;
#endif
        }
    }
    return 0;
}
