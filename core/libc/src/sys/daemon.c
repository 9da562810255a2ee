/* Going on in the background, away from the terminal. */
#include <fcntl.h>
#include <unistd.h>

int daemon(int keeps_directory, int keeps_streams)
{
    pid_t child = fork();
    int null;

    if (child > 0)
        _exit(0);
    if (child < 0 || setsid() < 0)
        return -1;
    if (!keeps_directory)
        chdir("/");
    if (keeps_streams || (null = open("/dev/null", O_RDWR)) < 0)
        return 0;
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        dup2(null, fd);
    if (null > STDERR_FILENO)
        close(null);
    return 0;
}
