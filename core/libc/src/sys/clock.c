/* Reading the clock, and sleeping on it. Running takes no time. */
#include <sys/syscall_impl.h>

long __hrtime(void);
long __hrestime(void);
long __tick(void);
long __nanosleep(const struct timespec *);

#define LOOKS_IN_A_TICK 100

/* A loop that watches the clock makes it move, so that the loop ends soon. */
static void look(void)
{
    static int looks;

    if (++looks == LOOKS_IN_A_TICK) {
        looks = 0;
        __tick();
    }
}

static void split(long nanoseconds, struct timespec *time)
{
    time->tv_sec = nanoseconds / NANOSEC;
    time->tv_nsec = nanoseconds % NANOSEC;
}

/* Takes `less` from `time`, down to 0. */
static void subtract(struct timespec *time, const struct timespec *less)
{
    int borrow = time->tv_nsec < less->tv_nsec;

    time->tv_nsec += borrow * NANOSEC - less->tv_nsec;
    time->tv_sec -= less->tv_sec + borrow;
    if (time->tv_sec < 0)
        split(0, time);
}

hrtime_t gethrtime(void)
{
    look();
    return __hrtime();
}

int clock_gettime(clockid_t clock, struct timespec *now)
{
    if (clock < CLOCK_THREAD_CPUTIME_ID || clock > CLOCK_PROCESS_CPUTIME_ID)
        return __result(-EINVAL);
    look();
    split(clock == CLOCK_REALTIME ? __hrestime() : clock == CLOCK_MONOTONIC ? __hrtime() : 0, now);
    return 0;
}

int clock_getres(clockid_t clock, struct timespec *resolution)
{
    if (resolution != NULL)
        split(1, resolution);
    return 0;
}

int gettimeofday(struct timeval *now, void *zone)
{
    look();
    if (now != NULL) {
        now->tv_sec = __hrestime() / NANOSEC;
        now->tv_usec = __hrestime() % NANOSEC / 1000;
    }
    return 0;
}

void __timeradd(const struct timeval *a, int sign, const struct timeval *b, struct timeval *sum)
{
    long micro = a->tv_usec + sign * b->tv_usec;
    int carry = micro < 0 ? -1 : micro >= MICROSEC;

    sum->tv_sec = a->tv_sec + sign * b->tv_sec + carry;
    sum->tv_usec = micro - carry * MICROSEC;
}

int nanosleep(const struct timespec *time, struct timespec *left)
{
    long start = __hrtime(), r = CANCELABLE(__nanosleep(time));
    struct timespec slept;

    if (r == -EINTR && left != NULL) {
        split(__hrtime() - start, &slept);
        *left = *time;
        subtract(left, &slept);
    }
    return __result(r);
}

int clock_nanosleep(clockid_t clock, int flags, const struct timespec *time, struct timespec *left)
{
    struct timespec wanted = *time, now;

    if (clock_gettime(clock, &now) < 0)
        return errno;
    if (flags & TIMER_ABSTIME)
        subtract(&wanted, &now);
    return nanosleep(&wanted, flags & TIMER_ABSTIME ? NULL : left) < 0 ? errno : 0;
}
