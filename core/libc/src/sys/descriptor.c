/* Copying descriptors, closing many, and making pipes. */
#include <sys/syscall_impl.h>
#include <unistd.h>

long __dup(int);
long __dup2(int, int);
long __dup3(int, int, int);
long __closefrom(int);
long __close_range(unsigned, unsigned, int);
long __pipe(int *);
long __pipe2(int *, int);

int dup(int fd)
{
    return __result(__dup(fd));
}

int dup2(int fd, int to)
{
    return __result(__dup2(fd, to));
}

int dup3(int fd, int to, int flags)
{
    return __result(__dup3(fd, to, flags));
}

void closefrom(int low)
{
    __closefrom(low);
}

int close_range(unsigned low, unsigned high, int flags)
{
    return __result(__close_range(low, high, flags));
}

int pipe(int *ends)
{
    return __result(__pipe(ends));
}

int pipe2(int *ends, int flags)
{
    return __result(__pipe2(ends, flags));
}
