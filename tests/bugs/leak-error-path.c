/*
 * The early return for an empty file skips the close, so each look at an empty file costs a
 * descriptor.
 *
 * finding: leak
 */
#include <fcntl.h>
#include <unistd.h>

static int first_byte(const char *path)
{
    unsigned char byte;
    int fd = open(path, O_RDONLY | O_CREAT, 0644);

    if (read(fd, &byte, 1) != 1) {
#ifdef FIXED
        close(fd);
#endif
        return -1;
    }
    close(fd);
    return byte;
}

int main(void)
{
    for (int i = 0; i < 30; i++)
        first_byte("empty");
    return 0;
}
