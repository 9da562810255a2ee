/*
 * Mutexes, condition variables and spin locks. An unlock wakes every waiter and they race for
 * the lock again, so any of them may get it, and so may a newcomer.
 */
#include <errno.h>
#include <pthread.h>
#include <sys/libc_impl.h>
#include <sys/lwp.h>
#include <sys/thread_impl.h>

static int try_lock(pthread_mutex_t *m)
{
    int self = _lwp_self();

    if (m->owner != 0 && (m->owner != self || m->type != PTHREAD_MUTEX_RECURSIVE))
        return EBUSY;
    m->owner = self;
    m->depth++;
    return 0;
}

static int lock(pthread_mutex_t *m, const struct timespec *deadline)
{
    int error = 0;

    if (m->type == PTHREAD_MUTEX_ERRORCHECK && m->owner == _lwp_self())
        return EDEADLK;
    while (error == 0 && try_lock(m) != 0)
        error = __sleep_until(m, CLOCK_REALTIME, deadline, 0);
    return error;
}

static int unlock(pthread_mutex_t *m)
{
    if (m->type != PTHREAD_MUTEX_NORMAL && m->owner != _lwp_self())
        return EPERM;
    if (m->depth > 0 && --m->depth == 0) {
        m->owner = 0;
        __wake_all(m);
    }
    return 0;
}

int pthread_mutex_init(pthread_mutex_t *m, const pthread_mutexattr_t *attr)
{
    m->owner = m->depth = 0;
    m->type = attr != NULL ? attr->type : PTHREAD_MUTEX_DEFAULT;
    return 0;
}

int pthread_mutex_destroy(pthread_mutex_t *m)
{
    return m->owner != 0 ? EBUSY : 0;
}

int pthread_mutex_lock(pthread_mutex_t *m)
{
    __switch_point("pthread_mutex_lock");
    return lock(m, NULL);
}

int pthread_mutex_timedlock(pthread_mutex_t *m, const struct timespec *deadline)
{
    __switch_point("pthread_mutex_timedlock");
    return lock(m, deadline);
}

int pthread_mutex_trylock(pthread_mutex_t *m)
{
    __switch_point("pthread_mutex_trylock");
    return try_lock(m);
}

int pthread_mutex_unlock(pthread_mutex_t *m)
{
    __switch_point("pthread_mutex_unlock");
    return unlock(m);
}

int pthread_cond_init(pthread_cond_t *c, const pthread_condattr_t *attr)
{
    c->clock = attr != NULL ? attr->clock : CLOCK_REALTIME;
    return 0;
}

int pthread_cond_destroy(pthread_cond_t *c)
{
    return __has_sleepers(c) ? EBUSY : 0;
}

static int await(pthread_cond_t *c, pthread_mutex_t *m, const struct timespec *deadline)
{
    int error = unlock(m);

    if (error != 0)
        return error;
    error = __cancelable_sleep(c, c->clock != 0 ? c->clock : CLOCK_REALTIME, deadline, 0);
    lock(m, NULL);
    __test_cancel();
    return error;
}

int pthread_cond_wait(pthread_cond_t *c, pthread_mutex_t *m)
{
    __switch_point("pthread_cond_wait");
    return await(c, m, NULL);
}

int pthread_cond_timedwait(pthread_cond_t *c, pthread_mutex_t *m, const struct timespec *deadline)
{
    __switch_point("pthread_cond_timedwait");
    return await(c, m, deadline);
}

int pthread_cond_signal(pthread_cond_t *c)
{
    __switch_point("pthread_cond_signal");
    __wake_one(c);
    return 0;
}

int pthread_cond_broadcast(pthread_cond_t *c)
{
    __switch_point("pthread_cond_broadcast");
    __wake_all(c);
    return 0;
}

/* A spin lock sleeps too: spinning would only add steps in which nothing happens. */
int pthread_spin_init(pthread_spinlock_t *s, int shared) { return pthread_mutex_init(s, NULL); }
int pthread_spin_destroy(pthread_spinlock_t *s) { return pthread_mutex_destroy(s); }

int pthread_spin_lock(pthread_spinlock_t *s)
{
    __switch_point("pthread_spin_lock");
    return lock(s, NULL);
}

int pthread_spin_trylock(pthread_spinlock_t *s)
{
    __switch_point("pthread_spin_trylock");
    return try_lock(s);
}

int pthread_spin_unlock(pthread_spinlock_t *s)
{
    __switch_point("pthread_spin_unlock");
    return unlock(s);
}
