/* The names of files. */
#include <fcntl.h>
#include <sys/syscall_impl.h>
#include <unistd.h>

long __mkdir(const char *, mode_t);
long __mkdirat(int, const char *, mode_t);
long __mkfifo(const char *, mode_t);
long __mkfifoat(int, const char *, mode_t);
long __rmdir(const char *);
long __link(const char *, const char *);
long __linkat(int, const char *, int, const char *, int);
long __symlink(const char *, const char *);
long __symlinkat(const char *, int, const char *);
long __unlink(const char *);
long __unlinkat(int, const char *, int);
long __rename(const char *, const char *);
long __renameat(int, const char *, int, const char *);
long __readlink(int, const char *, char *, size_t);

int mkdir(const char *path, mode_t mode)
{
    return __result(__mkdir(path, mode));
}

int mkdirat(int dirfd, const char *path, mode_t mode)
{
    return __result(__mkdirat(dirfd, path, mode));
}

int mkfifo(const char *path, mode_t mode)
{
    return __result(__mkfifo(path, mode));
}

int mkfifoat(int dirfd, const char *path, mode_t mode)
{
    return __result(__mkfifoat(dirfd, path, mode));
}

/* It makes only FIFOs. */
int mknod(const char *path, mode_t mode, dev_t device)
{
    return S_ISFIFO(mode) ? mkfifo(path, mode & ~S_IFMT) : __result(-EINVAL);
}

int rmdir(const char *path)
{
    return __result(__rmdir(path));
}

int link(const char *old, const char *new)
{
    return __result(__link(old, new));
}

int linkat(int olddirfd, const char *old, int newdirfd, const char *new, int flags)
{
    return __result(__linkat(olddirfd, old, newdirfd, new, flags));
}

int symlink(const char *target, const char *new)
{
    return __result(__symlink(target, new));
}

int symlinkat(const char *target, int dirfd, const char *new)
{
    return __result(__symlinkat(target, dirfd, new));
}

int unlink(const char *path)
{
    return __result(__unlink(path));
}

int unlinkat(int dirfd, const char *path, int flags)
{
    return __result(__unlinkat(dirfd, path, flags));
}

int rename(const char *old, const char *new)
{
    return __result(__rename(old, new));
}

int renameat(int olddirfd, const char *old, int newdirfd, const char *new)
{
    return __result(__renameat(olddirfd, old, newdirfd, new));
}

ssize_t readlink(const char *path, char *buf, size_t n)
{
    return __result(__readlink(AT_FDCWD, path, buf, n));
}

ssize_t readlinkat(int dirfd, const char *path, char *buf, size_t n)
{
    return __result(__readlink(dirfd, path, buf, n));
}
