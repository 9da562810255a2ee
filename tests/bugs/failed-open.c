/*
 * The result of open is not checked, so -1 is used as a descriptor. The error that is reported
 * is EBADF, which hides the real one.
 *
 * finding: failed-descriptor
 */
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

int main(void)
{
    char text[64];
    int fd = open("missing/settings", O_RDONLY);

#ifdef FIXED
    if (fd == -1) {
        perror("missing/settings");
        return 1;
    }
#endif
    if (read(fd, text, sizeof text) == -1) {
        perror("read");
        return 1;
    }
    close(fd);
    return 0;
}
