/* The kernel's threads. */
#include <sched.h>
#include <sys/lwp.h>
#include <sys/syscall_impl.h>

long __lwp_create(void (*)(void *), void *);
long __lwp_exit(void);
long __lwp_self(void);
long __lwp_park(const struct timespec *);
long __lwp_unpark(int);

int _lwp_create(void (*start)(void *), void *arg)
{
    return __result(__lwp_create(start, arg));
}

void _lwp_exit(void)
{
    __lwp_exit();
}

int _lwp_self(void)
{
    return __lwp_self();
}

int _lwp_park(const struct timespec *relative)
{
    return __result(__lwp_park(relative));
}

int _lwp_unpark(int lwp)
{
    return __result(__lwp_unpark(lwp));
}

int sched_yield(void)
{
    __switch_point("sched_yield");
    return 0;
}
