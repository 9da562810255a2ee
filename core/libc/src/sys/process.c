/* Making a process, and changing its program. */
#include <sys/libc_impl.h>
#include <sys/syscall_impl.h>
#include <unistd.h>

long __fork(void);
long __exec(const char *, char *const *, char *const *);
long __getpid(void);
long __getppid(void);

pid_t fork(void)
{
    long r;

    if (__fork_hook != NULL)
        __fork_hook(FORK_PREPARE);
    r = __fork();
    if (__fork_hook != NULL)
        __fork_hook(r == 0 ? FORK_CHILD : FORK_PARENT);
    return __result(r);
}

/* The child has its own memory, and the parent does not wait for it. */
pid_t vfork(void)
{
    return fork();
}

int execve(const char *path, char *const *argv, char *const *envp)
{
    return __result(__exec(path, argv, envp));
}

pid_t getpid(void)
{
    return __result(__getpid());
}

pid_t getppid(void)
{
    return __result(__getppid());
}
