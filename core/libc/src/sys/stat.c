/* A file's attributes. */
#include <fcntl.h>
#include <sys/syscall_impl.h>
#include <unistd.h>

long __stat(const char *, struct stat *);
long __lstat(const char *, struct stat *);
long __fstat(int, struct stat *);
long __fstatat(int, const char *, struct stat *, int);
long __access(int, const char *, int);
long __chmod(int, const char *, mode_t);
long __fchmod(int, mode_t);
long __umask(mode_t);

int stat(const char *path, struct stat *st)
{
    return __result(__stat(path, st));
}

int lstat(const char *path, struct stat *st)
{
    return __result(__lstat(path, st));
}

int fstat(int fd, struct stat *st)
{
    return __result(__fstat(fd, st));
}

int fstatat(int dirfd, const char *path, struct stat *st, int flags)
{
    return __result(__fstatat(dirfd, path, st, flags));
}

int access(const char *path, int mode)
{
    return __result(__access(AT_FDCWD, path, mode));
}

int faccessat(int dirfd, const char *path, int mode, int flags)
{
    return __result(__access(dirfd, path, mode));
}

int chmod(const char *path, mode_t mode)
{
    return __result(__chmod(AT_FDCWD, path, mode));
}

int fchmodat(int dirfd, const char *path, mode_t mode, int flags)
{
    return __result(__chmod(dirfd, path, mode));
}

int fchmod(int fd, mode_t mode)
{
    return __result(__fchmod(fd, mode));
}

mode_t umask(mode_t mask)
{
    return __result(__umask(mask));
}
