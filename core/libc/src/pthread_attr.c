/* Attributes of threads, mutexes and conditions. Stack size and scope have no effect. */
#include <errno.h>
#include <pthread.h>

int pthread_attr_destroy(pthread_attr_t *attr) { return 0; }
int pthread_attr_setscope(pthread_attr_t *attr, int scope) { return 0; }
int pthread_mutexattr_destroy(pthread_mutexattr_t *attr) { return 0; }
int pthread_condattr_destroy(pthread_condattr_t *attr) { return 0; }

int pthread_attr_init(pthread_attr_t *attr)
{
    attr->detached = PTHREAD_CREATE_JOINABLE;
    attr->stack_size = 0;
    return 0;
}

int pthread_attr_setdetachstate(pthread_attr_t *attr, int state)
{
    if (state != PTHREAD_CREATE_JOINABLE && state != PTHREAD_CREATE_DETACHED)
        return EINVAL;
    attr->detached = state;
    return 0;
}

int pthread_attr_getdetachstate(const pthread_attr_t *attr, int *state)
{
    *state = attr->detached;
    return 0;
}

int pthread_attr_setstacksize(pthread_attr_t *attr, size_t size)
{
    attr->stack_size = size;
    return 0;
}

int pthread_attr_getstacksize(const pthread_attr_t *attr, size_t *size)
{
    *size = attr->stack_size;
    return 0;
}

int pthread_mutexattr_init(pthread_mutexattr_t *attr)
{
    return pthread_mutexattr_settype(attr, PTHREAD_MUTEX_DEFAULT);
}

int pthread_mutexattr_settype(pthread_mutexattr_t *attr, int type)
{
    if (type != PTHREAD_MUTEX_NORMAL && type != PTHREAD_MUTEX_ERRORCHECK &&
        type != PTHREAD_MUTEX_RECURSIVE)
        return EINVAL;
    attr->type = type;
    return 0;
}

int pthread_mutexattr_gettype(const pthread_mutexattr_t *attr, int *type)
{
    *type = attr->type;
    return 0;
}

int pthread_condattr_init(pthread_condattr_t *attr)
{
    return pthread_condattr_setclock(attr, CLOCK_REALTIME);
}

int pthread_condattr_setclock(pthread_condattr_t *attr, clockid_t clock)
{
    attr->clock = clock;
    return 0;
}
