/* Opening files. */
#include <fcntl.h>
#include <stdarg.h>
#include <sys/syscall_impl.h>
#include <unistd.h>

long __open(const char *, int, mode_t);
long __openat(int, const char *, int, mode_t);
long __creat(const char *, mode_t);

/* Only a call that may make a file has a mode. */
static mode_t mode_of(int flags, va_list args)
{
    return flags & O_CREAT ? va_arg(args, mode_t) : 0;
}

/* What follows `prefix` in `path`, or NULL. */
static const char *after(const char *prefix, const char *path)
{
    while (*prefix != '\0')
        if (*prefix++ != *path++)
            return NULL;
    return path;
}

/* The descriptor that a name such as /dev/fd/3 or /dev/stdout stands for, or -1. */
static int descriptor_named(const char *path)
{
    static const char *const standard[] = { "/dev/stdin", "/dev/stdout", "/dev/stderr" };
    const char *rest;
    int fd;

    for (fd = 0; fd < 3; fd++)
        if ((rest = after(standard[fd], path)) != NULL && *rest == '\0')
            return fd;
    if ((rest = after("/dev/fd/", path)) == NULL || *rest == '\0')
        return -1;
    for (fd = 0; *rest >= '0' && *rest <= '9' && fd < 100000; rest++)
        fd = fd * 10 + (*rest - '0');
    return *rest == '\0' ? fd : -1;
}

/* On illumos, to open a name in /dev/fd is to dup. The model's kernel has no such names. */
int open(const char *path, int flags, ...)
{
    int same = descriptor_named(path);
    va_list args;
    mode_t mode;
    long r;

    va_start(args, flags);
    mode = mode_of(flags, args);
    va_end(args);
    if (same >= 0)
        return flags & O_CLOEXEC ? fcntl(same, F_DUPFD_CLOEXEC, 0) : dup(same);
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
