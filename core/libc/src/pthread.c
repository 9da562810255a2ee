/* The life of a thread. Its pthread_t is the kernel's number for it. */
#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/libc_impl.h>
#include <sys/lwp.h>
#include <sys/thread_impl.h>

#define DESTRUCTOR_ROUNDS 4

/* The first thread's record is static. The others last until they are joined or detached. */
static struct thread first = { .id = 1 };
static struct thread *threads = &first;

static struct {
    int used;
    void (*destructor)(void *);
} keys[MAX_KEYS];

struct thread *__find_thread(pthread_t id)
{
    struct thread *t = threads;

    while (t != NULL && t->id != id)
        t = t->next;
    return t;
}

struct thread *__current_thread(void)
{
    struct thread *t = __find_thread(_lwp_self());

    return t != NULL ? t : &first;
}

static void discard(struct thread *t)
{
    struct thread **link = &threads;

    while (*link != t)
        link = &(*link)->next;
    *link = t->next;
    if (t != &first)
        free(t);
}

/* A stream's lock is recursive, so that a signal handler can print. */
static void lock_stream(FILE *f, int take)
{
    int self = _lwp_self();

    if (take) {
        while (f->__owner != 0 && f->__owner != self)
            __sleep_on(f);
        f->__owner = self;
        f->__depth++;
    } else if (f->__depth > 0 && --f->__depth == 0) {
        f->__owner = 0;
        __wake_all(f);
    }
}

/* Only the thread that forked lives on in the child, so the streams that others held are free. */
void __threads_at_fork(int phase)
{
    if (phase != FORK_CHILD)
        return;
    __forget_sleepers();
    for (FILE *f = __streams; f != NULL; f = f->next) {
        f->__owner = f->__depth = 0;
        f->__flags &= ~STREAM_IN_WRITE;
    }
}

static void run_thread(void *record)
{
    struct thread *t = record;

    t->id = _lwp_self();
    t->state = THREAD;
    pthread_exit(t->start(t->arg));
}

int pthread_create(pthread_t *id, const pthread_attr_t *attr, void *(*start)(void *), void *arg)
{
    struct thread *t = calloc(1, sizeof *t);
    int number;

    if (t == NULL)
        return EAGAIN;
    __current_thread()->state = THREAD;
    __stream_locker = lock_stream;
    if (__fork_hook == NULL)
        __fork_hook = __threads_at_fork;
    t->start = start;
    t->arg = arg;
    t->detached = attr != NULL && attr->detached;
    t->next = threads;
    threads = t;
    if ((number = _lwp_create(run_thread, t)) < 0) {
        discard(t);
        return EAGAIN;
    }
    t->id = number;
    if (id != NULL)
        *id = number;

    /* The new thread may run before its maker's next statement. */
    __switch_point("pthread_create");
    return 0;
}

static void run_destructors(struct thread *t)
{
    for (int round = 0, again = 1; again && round < DESTRUCTOR_ROUNDS; round++) {
        again = 0;
        for (int key = 0; key < MAX_KEYS; key++) {
            void *value = t->values[key];

            if (value != NULL && keys[key].destructor != NULL) {
                t->values[key] = NULL;
                keys[key].destructor(value);
                again = 1;
            }
        }
    }
}

void pthread_exit(void *result)
{
    struct thread *t = __current_thread();

    t->cancel_state = PTHREAD_CANCEL_DISABLE;
    while (t->cleanups != NULL)
        pthread_cleanup_pop(1);
    run_destructors(t);
    t->result = result;
    t->ended = 1;
    __wake_all(t);
    if (t->detached)
        discard(t);
    _lwp_exit();
    exit(0);        /* that was the last thread */
}

void __test_cancel(void)
{
    if (__cancel_hook != NULL)
        __cancel_hook();
}

/* __sleep_until, but a cancellation wakes it, or keeps it awake. The caller then tests for one. */
int __cancelable_sleep(const void *channel, int clock, const struct timespec *deadline,
    int interruptible)
{
    struct thread *t = __current_thread();
    int error;

    if (t->cancel_state == PTHREAD_CANCEL_ENABLE) {
        if (t->cancel_pending)
            return 0;
        t->cancel_channel = channel;
    }
    error = __sleep_until(channel, clock, deadline, interruptible);
    t->cancel_channel = NULL;
    return error;
}

int pthread_join(pthread_t id, void **result)
{
    struct thread *t;

    __switch_point("pthread_join");
    if (id == pthread_self())
        return EDEADLK;
    if (id == 0 || (t = __find_thread(id)) == NULL)
        return ESRCH;
    if (t->detached || t->awaited)
        return EINVAL;
    while (!t->ended) {
        t->awaited = 1;
        __cancelable_sleep(t, 0, NULL, 0);
        t->awaited = 0;
        __test_cancel();
    }
    if (result != NULL)
        *result = t->result;
    discard(t);
    return 0;
}

int pthread_detach(pthread_t id)
{
    struct thread *t;

    __switch_point("pthread_detach");
    if (id == 0 || (t = __find_thread(id)) == NULL)
        return ESRCH;
    if (t->detached || t->awaited)
        return EINVAL;
    t->detached = 1;
    if (t->ended)
        discard(t);
    return 0;
}

pthread_t pthread_self(void)
{
    return _lwp_self();
}

int pthread_equal(pthread_t a, pthread_t b)
{
    return a == b;
}

void pthread_cleanup_push(void (*run)(void *), void *arg)
{
    struct thread *t = __current_thread();
    struct cleanup *c = malloc(sizeof *c);

    c->next = t->cleanups;
    c->run = run;
    c->arg = arg;
    t->cleanups = c;
}

void pthread_cleanup_pop(int execute)
{
    struct thread *t = __current_thread();
    struct cleanup *c = t->cleanups;

    t->cleanups = c->next;
    if (execute)
        c->run(c->arg);
    free(c);
}

int pthread_key_create(pthread_key_t *key, void (*destructor)(void *))
{
    for (int i = 0; i < MAX_KEYS; i++) {
        if (!keys[i].used) {
            keys[i].used = 1;
            keys[i].destructor = destructor;
            *key = i;
            return 0;
        }
    }
    return EAGAIN;
}

int pthread_key_delete(pthread_key_t key)
{
    if (key >= MAX_KEYS || !keys[key].used)
        return EINVAL;
    keys[key].used = 0;
    for (struct thread *t = threads; t != NULL; t = t->next)
        t->values[key] = NULL;
    return 0;
}

void *pthread_getspecific(pthread_key_t key)
{
    return key < MAX_KEYS ? __current_thread()->values[key] : NULL;
}

int pthread_setspecific(pthread_key_t key, const void *value)
{
    if (key >= MAX_KEYS || !keys[key].used)
        return EINVAL;
    __current_thread()->values[key] = (void *)value;
    return 0;
}
