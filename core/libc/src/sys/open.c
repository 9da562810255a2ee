/* Opening files. */
#include <fcntl.h>
#include <stdarg.h>
#include <sys/syscall_impl.h>

long __open(const char *, int, mode_t);
long __openat(int, const char *, int, mode_t);
long __creat(const char *, mode_t);

/* Only a call that may make a file has a mode. */
static mode_t mode_of(int flags, va_list args)
{
    return flags & O_CREAT ? va_arg(args, mode_t) : 0;
}

int open(const char *path, int flags, ...)
{
    va_list args;
    mode_t mode;
    long r;

    va_start(args, flags);
    mode = mode_of(flags, args);
    va_end(args);
    while (__restarts(r = __open(path, flags, mode)))
        continue;
    return __result(r);
}

int openat(int dirfd, const char *path, int flags, ...)
{
    va_list args;
    mode_t mode;
    long r;

    va_start(args, flags);
    mode = mode_of(flags, args);
    va_end(args);
    while (__restarts(r = __openat(dirfd, path, flags, mode)))
        continue;
    return __result(r);
}

int creat(const char *path, mode_t mode)
{
    long r;

    while (__restarts(r = __creat(path, mode)))
        continue;
    return __result(r);
}
