/* Waiting for children. None is ever stopped or continued. */
#include <sys/resource.h>
#include <sys/syscall_impl.h>
#include <sys/wait.h>

long __waitpid(pid_t, int *, int);

pid_t waitpid(pid_t pid, int *status, int options)
{
    long r;

    while (__restarts(r = CANCELABLE(__waitpid(pid, status, options & ~WCONTINUED))))
        continue;
    return __result(r);
}

pid_t wait(int *status)
{
    return waitpid(-1, status, 0);
}

pid_t wait4(pid_t pid, int *status, int options, struct rusage *usage)
{
    if (usage != NULL)
        __builtin_memset(usage, 0, sizeof *usage);
    return waitpid(pid, status, options);
}

pid_t wait3(int *status, int options, struct rusage *usage)
{
    return wait4(-1, status, options, usage);
}

void __child_info(siginfo_t *info, pid_t child, int status)
{
    info->si_signo = SIGCHLD;
    info->si_pid = child;
    info->si_code = WIFEXITED(status) ? CLD_EXITED : CLD_KILLED;
    info->si_status = WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status);
}

int waitid(idtype_t idtype, id_t id, siginfo_t *info, int options)
{
    int status;
    pid_t child = idtype == P_ALL ? -1 : idtype == P_PGID ? -id : id;

    if ((child = waitpid(child, &status, options & ~WEXITED)) < 0)
        return -1;
    __builtin_memset(info, 0, sizeof *info);
    if (child > 0)
        __child_info(info, child, status);
    return 0;
}
