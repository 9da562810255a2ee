/* Locks for many readers or one writer. A waiting writer does not hold up new readers. */
#include <errno.h>
#include <pthread.h>
#include <sys/libc_impl.h>
#include <sys/lwp.h>

static int try_lock(pthread_rwlock_t *l, int writing)
{
    if (l->writer != 0 || (writing && l->readers > 0))
        return EBUSY;
    if (writing)
        l->writer = _lwp_self();
    else
        l->readers++;
    return 0;
}

static int lock(pthread_rwlock_t *l, int writing)
{
    if (l->writer == _lwp_self())
        return EDEADLK;
    while (try_lock(l, writing) != 0)
        __sleep_on(l);
    return 0;
}

int pthread_rwlock_init(pthread_rwlock_t *l, const pthread_rwlockattr_t *attr)
{
    l->writer = l->readers = 0;
    return 0;
}

int pthread_rwlock_destroy(pthread_rwlock_t *l)
{
    return l->writer != 0 || l->readers > 0 ? EBUSY : 0;
}

int pthread_rwlock_rdlock(pthread_rwlock_t *l)
{
    __switch_point("pthread_rwlock_rdlock");
    return lock(l, 0);
}

int pthread_rwlock_wrlock(pthread_rwlock_t *l)
{
    __switch_point("pthread_rwlock_wrlock");
    return lock(l, 1);
}

int pthread_rwlock_tryrdlock(pthread_rwlock_t *l)
{
    __switch_point("pthread_rwlock_tryrdlock");
    return try_lock(l, 0);
}

int pthread_rwlock_trywrlock(pthread_rwlock_t *l)
{
    __switch_point("pthread_rwlock_trywrlock");
    return try_lock(l, 1);
}

int pthread_rwlock_unlock(pthread_rwlock_t *l)
{
    __switch_point("pthread_rwlock_unlock");
    if (l->writer == _lwp_self())
        l->writer = 0;
    else if (l->readers > 0)
        l->readers--;
    else
        return EPERM;
    if (l->readers == 0)
        __wake_all(l);
    return 0;
}
