/*
 * As in `yes | head`, the writer should die of SIGPIPE when the reader leaves. But it kept a
 * read end itself, so it fills the pipe and sleeps.
 *
 * finding: hang
 */
#include <sys/wait.h>
#include <unistd.h>

enum { READ_END, WRITE_END };

static char block[4096];

int main(void)
{
    int fd[2];

    pipe(fd);
    if (fork() == 0) {
#ifdef FIXED
        close(fd[READ_END]);
#endif
        while (write(fd[WRITE_END], block, sizeof block) > 0)
            continue;
        _exit(0);
    }
    close(fd[WRITE_END]);
    read(fd[READ_END], block, 10);
    close(fd[READ_END]);
    wait(NULL);
    return 0;
}
