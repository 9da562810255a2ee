/*
 * Sleep and wakeup for threads, under every lock. A thread is never switched between testing a
 * condition and joining this table, so no wakeup is lost and nothing needs to be atomic.
 */
#include <errno.h>
#include <sys/libc_impl.h>
#include <sys/lwp.h>
#include <sys/time.h>

#define BILLION 1000000000L

/* Oldest first. */
static struct sleeper {
    const void *channel;
    long thread;
} *sleepers;
static int count, capacity;

/* Where the thread sleeps on the channel, or -1. Thread 0 means any. */
static int find(const void *channel, int thread)
{
    for (int i = 0; i < count; i++)
        if (sleepers[i].channel == channel && (thread == 0 || sleepers[i].thread == thread))
            return i;
    return -1;
}

static void add(const void *channel, int thread)
{
    if (count == capacity) {
        size_t size = (capacity += 16) * sizeof *sleepers;

        sleepers = sleepers == NULL ? __builtin_malloc(size) : __builtin_realloc(sleepers, size);
        if (sleepers == NULL)
            __builtin_fault("there is no memory left for this thread to wait in");
    }
    sleepers[count].channel = channel;
    sleepers[count++].thread = thread;
}

static void drop(int i)
{
    count--;
    __builtin_memmove(sleepers + i, sleepers + i + 1, (count - i) * sizeof *sleepers);

    /* Leave no trace, so that the search of schedules sees equal states as equal. */
    __builtin_memset(sleepers + count, 0, sizeof *sleepers);
}

/* Parks once. Returns 0, ETIMEDOUT or EINTR. */
static int park(int clock, const struct timespec *deadline)
{
    struct timespec left;

    if (deadline != NULL) {
        clock_gettime(clock, &left);
        left.tv_sec = deadline->tv_sec - left.tv_sec;
        left.tv_nsec = deadline->tv_nsec - left.tv_nsec;
        if (left.tv_nsec < 0) {
            left.tv_nsec += BILLION;
            left.tv_sec--;
        }
        if (left.tv_sec < 0)
            return ETIMEDOUT;
    }
    if (_lwp_park(deadline != NULL ? &left : NULL) == 0)
        return 0;
    return errno == EINTR ? EINTR : ETIMEDOUT;
}

/* Returns 0 when woken, or else ETIMEDOUT, EINVAL or, if `interruptible`, EINTR. */
int __sleep_until(const void *channel, int clock, const struct timespec *deadline,
    int interruptible)
{
    int self = _lwp_self(), saved = errno, error, i;

    if (deadline != NULL && (deadline->tv_nsec < 0 || deadline->tv_nsec >= BILLION))
        return EINVAL;
    add(channel, self);
    do {
        error = park(clock, deadline);
        i = find(channel, self);
    } while (i >= 0 && (error == 0 || (error == EINTR && !interruptible)));
    errno = saved;
    if (i < 0)
        return 0;
    drop(i);
    return error;
}

void __sleep_on(const void *channel)
{
    __sleep_until(channel, 0, NULL, 0);
}

int __has_sleepers(const void *channel)
{
    return find(channel, 0) >= 0;
}

void __wake_thread(const void *channel, int thread)
{
    int i = find(channel, thread);

    if (i >= 0) {
        _lwp_unpark(sleepers[i].thread);
        drop(i);
    }
}

void __wake_one(const void *channel)
{
    __wake_thread(channel, 0);
}

void __wake_all(const void *channel)
{
    while (count > 0 && __has_sleepers(channel))
        __wake_one(channel);
}

void __forget_sleepers(void)
{
    while (count > 0)
        drop(count - 1);
}
