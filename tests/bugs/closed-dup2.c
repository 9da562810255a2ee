/*
 * The child closes both ends of the pipe before it copies one to standard output. The
 * redirection fails, and the parent reads nothing.
 *
 * finding: use-after-close
 */
#include <stdio.h>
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
#ifdef FIXED
        dup2(fd[WRITE_END], STDOUT_FILENO);
        close(fd[WRITE_END]);
#else
        close(fd[WRITE_END]);
        dup2(fd[WRITE_END], STDOUT_FILENO);
#endif
        write(STDOUT_FILENO, "hello\n", 6);
        _exit(0);
    }
    close(fd[WRITE_END]);
    ssize_t got = read(fd[READ_END], text, sizeof text);
    close(fd[READ_END]);
    wait(NULL);
    return got != 6;
}
