/*
 * The parent waits for the child before it reads. The child writes more than a pipe holds, and
 * waits for the parent to make room.
 *
 * finding: hang
 */
#include <sys/wait.h>
#include <unistd.h>

enum { READ_END, WRITE_END };

static char block[65536];

int main(void)
{
    int fd[2];

    pipe(fd);
    if (fork() == 0) {
        close(fd[READ_END]);
        for (int i = 0; i < 20; i++)
            write(fd[WRITE_END], block, sizeof block);
        _exit(0);
    }
    close(fd[WRITE_END]);
#ifndef FIXED
    wait(NULL);
#endif
    while (read(fd[READ_END], block, sizeof block) > 0)
        continue;
#ifdef FIXED
    wait(NULL);
#endif
    return 0;
}
