/* A file's size, and getting its data to the disk. */
#include <fcntl.h>
#include <sys/syscall_impl.h>
#include <unistd.h>

long __ftruncate(int, off_t);
long __fsync(int);
long __fdatasync(int);
long __sync(void);

int ftruncate(int fd, off_t size)
{
    return __result(__ftruncate(fd, size));
}

int truncate(const char *path, off_t size)
{
    int fd = open(path, O_WRONLY | O_NONBLOCK), r;

    if (fd < 0)
        return -1;
    r = ftruncate(fd, size);
    close(fd);
    return r;
}

int fsync(int fd)
{
    return __result(__fsync(fd));
}

int fdatasync(int fd)
{
    return __result(__fdatasync(fd));
}

void sync(void)
{
    __sync();
}
