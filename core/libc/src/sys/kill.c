/* Sending signals. */
#include <sys/lwp.h>
#include <sys/syscall_impl.h>

long __kill(pid_t, int);
long __sigsend(idtype_t, id_t, int);
long __lwp_kill(int, int);

int kill(pid_t pid, int sig)
{
    return __result(__kill(pid, sig));
}

int killpg(pid_t group, int sig)
{
    return group < 0 ? __result(-EINVAL) : kill(-group, sig);
}

int sigsend(idtype_t idtype, id_t id, int sig)
{
    return __result(__sigsend(idtype, id, sig));
}

int _lwp_kill(int lwp, int sig)
{
    return __result(__lwp_kill(lwp, sig));
}

/* A pthread_t is the number of its kernel thread. */
int pthread_kill(unsigned thread, int sig)
{
    return -__lwp_kill(thread, sig);
}

int raise(int sig)
{
    return _lwp_kill(_lwp_self(), sig);
}
