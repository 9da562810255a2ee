/* SIGALRM. */
#include <sys/syscall_impl.h>
#include <unistd.h>

long __alarm(long);
long __setitimer(long, long);
long __alarm_left(void);
long __alarm_interval(void);

unsigned alarm(unsigned seconds)
{
    long left = __alarm_left();

    __alarm(seconds);
    return left / NANOSEC + (left % NANOSEC > 0);
}

useconds_t ualarm(useconds_t microseconds, useconds_t interval)
{
    long left = __alarm_left();

    __setitimer(microseconds * 1000L, interval * 1000L);
    return left / 1000;
}

static void split(long nanoseconds, struct timeval *time)
{
    time->tv_sec = nanoseconds / NANOSEC;
    time->tv_usec = nanoseconds % NANOSEC / 1000;
}

static long join(const struct timeval *time)
{
    return time->tv_sec * NANOSEC + time->tv_usec * 1000;
}

int getitimer(int which, struct itimerval *timer)
{
    if (which != ITIMER_REAL)
        return __result(-EINVAL);
    split(__alarm_left(), &timer->it_value);
    split(__alarm_interval(), &timer->it_interval);
    return 0;
}

int setitimer(int which, const struct itimerval *timer, struct itimerval *old)
{
    long value = join(&timer->it_value), interval = join(&timer->it_interval);

    if (which != ITIMER_REAL)
        return __result(-EINVAL);
    if (old != NULL)
        getitimer(which, old);
    return __result(__setitimer(value, interval));
}
