/* Groups, sessions and users. There is one user id, and no group id but 0. */
#include <sys/syscall_impl.h>
#include <unistd.h>

long __getpgid(pid_t);
long __setpgid(pid_t, pid_t);
long __getsid(pid_t);
long __setsid(void);
long __getuid(void);
long __setuid(uid_t);

pid_t getpgid(pid_t pid)
{
    return __result(__getpgid(pid));
}

pid_t getpgrp(void)
{
    return getpgid(0);
}

int setpgid(pid_t pid, pid_t pgid)
{
    return __result(__setpgid(pid, pgid));
}

pid_t setpgrp(void)
{
    return setpgid(0, 0) < 0 ? -1 : getpgrp();
}

pid_t getsid(pid_t pid)
{
    return __result(__getsid(pid));
}

pid_t setsid(void)
{
    return __result(__setsid());
}

uid_t getuid(void)
{
    return __result(__getuid());
}

uid_t geteuid(void)
{
    return getuid();
}

int setuid(uid_t uid)
{
    return __result(__setuid(uid));
}

gid_t getgid(void)
{
    return 0;
}

gid_t getegid(void)
{
    return 0;
}
