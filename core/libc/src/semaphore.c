/* Semaphores. Unlike the pthread calls, these return -1 and set errno. */
#include <errno.h>
#include <limits.h>
#include <semaphore.h>
#include <sys/libc_impl.h>
#include <sys/lwp.h>
#include <sys/thread_impl.h>

static int fail(int error)
{
    errno = error;
    return -1;
}

static int take(sem_t *s, const struct timespec *deadline)
{
    if (s->named != NULL)
        return s->named->take(s, deadline);
    __test_cancel();
    while (s->value == 0) {
        int error = __cancelable_sleep(s, CLOCK_REALTIME, deadline, 1);

        __test_cancel();
        if (error != 0)
            return fail(error);
    }
    s->value--;
    return 0;
}

int sem_init(sem_t *s, int shared, unsigned value)
{
    if (value > INT_MAX)
        return fail(EINVAL);
    *s = (sem_t){ value };
    return 0;
}

int sem_destroy(sem_t *s)
{
    return __has_sleepers(s) ? fail(EBUSY) : 0;
}

int sem_wait(sem_t *s)
{
    __switch_point("sem_wait");
    return take(s, NULL);
}

int sem_timedwait(sem_t *s, const struct timespec *deadline)
{
    __switch_point("sem_timedwait");
    return take(s, deadline);
}

int sem_trywait(sem_t *s)
{
    __switch_point("sem_trywait");
    if (s->named != NULL)
        return s->named->try_take(s);
    if (s->value == 0)
        return fail(EAGAIN);
    s->value--;
    return 0;
}

int sem_post(sem_t *s)
{
    __switch_point("sem_post");
    if (s->named != NULL)
        return s->named->give(s);
    if (s->value == INT_MAX)
        return fail(EOVERFLOW);
    s->value++;
    __wake_all(s);
    return 0;
}

int sem_getvalue(sem_t *s, int *value)
{
    __switch_point("sem_getvalue");
    *value = s->named != NULL ? s->named->count(s) : s->value;
    return 0;
}
