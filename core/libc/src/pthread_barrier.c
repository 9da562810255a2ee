/* Points at which threads wait for each other: barriers, and pthread_once. */
#include <errno.h>
#include <pthread.h>
#include <sys/libc_impl.h>
#include <sys/lwp.h>

enum { NOT_RUN, RUNNING, DONE };

int pthread_barrier_init(pthread_barrier_t *b, const pthread_barrierattr_t *attr, unsigned count)
{
    b->needed = count;
    b->arrived = 0;
    return count == 0 ? EINVAL : 0;
}

int pthread_barrier_destroy(pthread_barrier_t *b)
{
    return b->arrived > 0 ? EBUSY : 0;
}

int pthread_barrier_wait(pthread_barrier_t *b)
{
    __switch_point("pthread_barrier_wait");
    if (++b->arrived < b->needed) {
        __sleep_on(b);      /* never ends early, so rounds need no numbers */
        return 0;
    }
    b->arrived = 0;
    __wake_all(b);
    return PTHREAD_BARRIER_SERIAL_THREAD;
}

int pthread_once(pthread_once_t *once, void (*run)(void))
{
    __switch_point("pthread_once");
    if (once->state == NOT_RUN) {
        once->state = RUNNING;
        run();
        once->state = DONE;
        __wake_all(once);
    }
    while (once->state != DONE)
        __sleep_on(once);
    return 0;
}
