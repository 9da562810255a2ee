/* Each kind of lock, and the life of a thread. */
#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <time.h>

static pthread_once_t once = PTHREAD_ONCE_INIT;
static pthread_rwlock_t rw = PTHREAD_RWLOCK_INITIALIZER;
static pthread_cond_t never = PTHREAD_COND_INITIALIZER;
static pthread_barrier_t barrier;
static pthread_key_t key;
static sem_t done;
static int total, serial;

static void post(void *sem) { sem_post(sem); }
static void make_key(void) { pthread_key_create(&key, post); }

static void *work(void *arg)
{
    int chosen;

    pthread_once(&once, make_key);
    pthread_setspecific(key, &done);
    chosen = pthread_barrier_wait(&barrier) == PTHREAD_BARRIER_SERIAL_THREAD;
    pthread_rwlock_wrlock(&rw);
    total += (long)arg;
    serial += chosen;
    pthread_rwlock_unlock(&rw);
    pthread_exit(arg);
}

int main(void)
{
    pthread_mutexattr_t kind;
    pthread_mutex_t m;
    pthread_attr_t attr;
    pthread_t a, b;
    struct timespec soon;
    void *result;

    sem_init(&done, 0, 0);
    pthread_barrier_init(&barrier, NULL, 2);
    pthread_attr_init(&attr);
    pthread_attr_setdetachstate(&attr, PTHREAD_CREATE_DETACHED);
    pthread_create(&a, NULL, work, (void *)1);
    pthread_create(&b, &attr, work, (void *)2);
    sem_wait(&done);
    sem_wait(&done);
    pthread_join(a, &result);
    printf("%d %d %ld %d\n", total, serial, (long)result, sem_trywait(&done));

    pthread_mutexattr_init(&kind);
    pthread_mutexattr_settype(&kind, PTHREAD_MUTEX_ERRORCHECK);
    pthread_mutex_init(&m, &kind);
    printf("%d\n", pthread_mutex_unlock(&m) == EPERM);
    pthread_mutex_lock(&m);
    printf("%d %d\n", pthread_mutex_lock(&m) == EDEADLK, pthread_mutex_trylock(&m) == EBUSY);
    clock_gettime(CLOCK_REALTIME, &soon);
    soon.tv_sec++;
    printf("%d\n", pthread_cond_timedwait(&never, &m, &soon) == ETIMEDOUT);
    pthread_mutex_unlock(&m);
    pthread_mutexattr_settype(&kind, PTHREAD_MUTEX_RECURSIVE);
    pthread_mutex_init(&m, &kind);
    printf("%d %d\n", pthread_mutex_lock(&m), pthread_mutex_lock(&m));
    pthread_exit(NULL);
}
