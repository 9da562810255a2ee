/* What libc knows of each thread. Not for programs. */
#ifndef _SYS_THREAD_IMPL_H
#define _SYS_THREAD_IMPL_H
#include <pthread.h>
#include <sys/syscall_impl.h>

#define MAX_KEYS 32

struct cleanup {
    struct cleanup *next;
    void (*run)(void *);
    void *arg;
};

struct thread {
    struct thread *next;
    pthread_t id;
    int detached, ended, awaited;
    void *(*start)(void *);
    void *arg, *result;
    struct cleanup *cleanups;
    struct __thread_state *state;   /* NULL until it has run */
    int cancel_pending, cancel_state, cancel_type;
    const void *cancel_channel;     /* where it sleeps, if it can be cancelled there */
    void *values[MAX_KEYS];
};

struct thread *__find_thread(pthread_t);
struct thread *__current_thread(void);
int __cancelable_sleep(const void *, int, const struct timespec *, int);
void __test_cancel(void);
#endif
