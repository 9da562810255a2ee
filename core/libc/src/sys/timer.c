/* Timers, which report to a port. */
#include <sys/syscall_impl.h>

long __timer_create(clockid_t, void *, timer_t *);
long __timer_settime(timer_t, int, const struct itimerspec *);
long __timer_left(timer_t, int);
long __timer_delete(timer_t);

/* The port_notify_t of an event, which must be for a port. */
void *__port_of(const struct sigevent *event)
{
    if (event == NULL || event->sigev_notify != SIGEV_PORT)
        __builtin_fault("the model can notify only through a port, with `SIGEV_PORT`");
    return event->sigev_value.sival_ptr;
}

int timer_create(clockid_t clock, struct sigevent *event, timer_t *timer)
{
    return __result(__timer_create(clock, __port_of(event), timer));
}

int timer_gettime(timer_t timer, struct itimerspec *spec)
{
    long left = __timer_left(timer, 0), interval = __timer_left(timer, 1);

    if (left < 0)
        return __result(left);
    spec->it_value.tv_sec = left / NANOSEC;
    spec->it_value.tv_nsec = left % NANOSEC;
    spec->it_interval.tv_sec = interval / NANOSEC;
    spec->it_interval.tv_nsec = interval % NANOSEC;
    return 0;
}

int timer_settime(timer_t timer, int flags, const struct itimerspec *spec, struct itimerspec *old)
{
    if (old != NULL && timer_gettime(timer, old) < 0)
        return -1;
    return __result(__timer_settime(timer, flags, spec));
}

int timer_delete(timer_t timer)
{
    return __result(__timer_delete(timer));
}
