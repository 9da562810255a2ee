/* Moving bytes. */
#include <sys/syscall_impl.h>
#include <unistd.h>

long __read(int, void *, size_t);
long __write(int, const void *, size_t);
long __pread(int, void *, size_t, off_t);
long __pwrite(int, const void *, size_t, off_t);
long __lseek(int, off_t, int);
long __close(int);
long __isatty(int);

ssize_t read(int fd, void *buf, size_t n)
{
    long r;

    while (__restarts(r = CANCELABLE(__read(fd, buf, n))))
        continue;
    return __result(r);
}

ssize_t write(int fd, const void *buf, size_t n)
{
    long r;

    while (__restarts(r = CANCELABLE(__write(fd, buf, n))))
        continue;
    return __result(r);
}

ssize_t pread(int fd, void *buf, size_t n, off_t offset)
{
    long r;

    while (__restarts(r = __pread(fd, buf, n, offset)))
        continue;
    return __result(r);
}

ssize_t pwrite(int fd, const void *buf, size_t n, off_t offset)
{
    long r;

    while (__restarts(r = __pwrite(fd, buf, n, offset)))
        continue;
    return __result(r);
}

off_t lseek(int fd, off_t offset, int whence)
{
    return __result(__lseek(fd, offset, whence));
}

int close(int fd)
{
    return __result(__close(fd));
}

int isatty(int fd)
{
    return __result(__isatty(fd)) == 1;
}
