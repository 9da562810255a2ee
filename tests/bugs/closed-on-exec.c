/*
 * A descriptor is handed to the next program by its number, but it has close-on-exec set, so it
 * is gone when that program starts.
 *
 * finding: use-after-close
 */
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    if (argc == 2) {                /* the next program */
        int fd;

        sscanf(argv[1], "%d", &fd);
        return write(fd, "done\n", 5) == -1;
    }

    char number[16];
    int report = open("report", O_WRONLY | O_CREAT | O_CLOEXEC, 0644);

#ifdef FIXED
    fcntl(report, F_SETFD, 0);
#endif
    snprintf(number, sizeof number, "%d", report);
    execl("/proc/self/exe", argv[0], number, (char *)NULL);
    return 127;
}
