/*
 * The program writes to the read end of a pipe. On Linux a pipe goes one way, from fd[1] to
 * fd[0].
 *
 * finding: wrong-mode
 */
#include <unistd.h>

int main(void)
{
    int fd[2];
    char text[16];

    pipe(fd);
#ifdef FIXED
    write(fd[1], "hello\n", 6);
#else
    write(fd[0], "hello\n", 6);
#endif
    close(fd[1]);
    ssize_t got = read(fd[0], text, sizeof text);
    close(fd[0]);
    return got != 6;
}
