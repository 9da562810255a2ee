/*
 * The reader polls for the end of the child's output, but holds a write end itself, so POLLHUP
 * never comes.
 *
 * finding: hang
 */
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

enum { READ_END, WRITE_END };

int main(void)
{
    int fd[2];
    char text[16];

    pipe(fd);
    if (fork() == 0) {
        close(fd[READ_END]);
        write(fd[WRITE_END], "hello\n", 6);
        _exit(0);
    }
#ifdef FIXED
    close(fd[WRITE_END]);
#endif
    struct pollfd watched = { fd[READ_END], POLLIN, 0 };
    while (poll(&watched, 1, -1) == 1 && read(watched.fd, text, sizeof text) > 0)
        continue;
    wait(NULL);
    return 0;
}
