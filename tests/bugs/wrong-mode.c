/*
 * O_CREAT alone opens a file for reading, since O_RDONLY is 0. The write fails with EBADF,
 * though the descriptor is open.
 *
 * finding: wrong-mode
 */
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

int main(void)
{
#ifdef FIXED
    int fd = open("notes", O_WRONLY | O_CREAT, 0644);
#else
    int fd = open("notes", O_CREAT, 0644);
#endif

    if (write(fd, "remember\n", 9) == -1)
        perror("notes");
    close(fd);
    return 0;
}
