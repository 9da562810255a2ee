/*
 * The parent forgets to close the write end, and waits for the child. The child waits for an
 * end of file that cannot come while the parent holds that end.
 *
 * finding: hang
 */
#include <sys/wait.h>
#include <unistd.h>

enum { READ_END, WRITE_END };

int main(void)
{
    int fd[2];
    char text[16];

    pipe(fd);
    if (fork() == 0) {
        close(fd[WRITE_END]);
        while (read(fd[READ_END], text, sizeof text) > 0)
            continue;
        _exit(0);
    }
    close(fd[READ_END]);
    write(fd[WRITE_END], "hello\n", 6);
#ifdef FIXED
    close(fd[WRITE_END]);
#endif
    wait(NULL);
    return 0;
}
