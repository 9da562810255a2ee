/* The working directory. */
#include <sys/param.h>
#include <sys/syscall_impl.h>
#include <unistd.h>

long __chdir(const char *);
long __fchdir(int);
long __getcwd(char *, size_t);

int chdir(const char *path)
{
    return __result(__chdir(path));
}

int fchdir(int fd)
{
    return __result(__fchdir(fd));
}

/* With no buffer it allocates one. */
char *getcwd(char *buf, size_t n)
{
    char *path = buf;

    if (buf == NULL) {
        n = n > 0 ? n : MAXPATHLEN;
        path = __builtin_malloc(n);
    }
    if (__result(path == NULL ? -ENOMEM : __getcwd(path, n)) >= 0)
        return path;
    if (buf == NULL && path != NULL)
        __builtin_free(path);
    return NULL;
}
