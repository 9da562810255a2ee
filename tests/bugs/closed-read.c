/*
 * A helper closes the descriptor that it was only lent, and its caller reads on.
 *
 * finding: use-after-close
 */
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

static void skip_header(int fd)
{
    char header[4];

    read(fd, header, sizeof header);
#ifndef FIXED
    close(fd);
#endif
}

int main(void)
{
    char body[16];
    int fd = open("data", O_RDWR | O_CREAT | O_TRUNC, 0644);

    pwrite(fd, "HEADbody", 8, 0);
    skip_header(fd);
    if (read(fd, body, sizeof body) == -1) {
        perror("read");
        return 1;
    }
    close(fd);
    return 0;
}
