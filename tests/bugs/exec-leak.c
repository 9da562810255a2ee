/*
 * A private file is opened without O_CLOEXEC, so a program that has no use for it inherits it.
 *
 * finding: exec-leak
 */
#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

int main(void)
{
    char key[32];
#ifdef FIXED
    int fd = open("private.key", O_RDWR | O_CREAT | O_CLOEXEC, 0600);
#else
    int fd = open("private.key", O_RDWR | O_CREAT, 0600);
#endif

    read(fd, key, sizeof key);
    if (fork() == 0) {
        execlp("true", "true", (char *)NULL);
        _exit(127);
    }
    wait(NULL);
    close(fd);
    return 0;
}
