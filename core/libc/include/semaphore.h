/* Semaphores. Only one with a name can be shared by processes. */
#ifndef _SEMAPHORE_H
#define _SEMAPHORE_H
#include <sys/time.h>

typedef struct { int value, fd; const struct __sem_ops *named; } sem_t;
struct __sem_ops {
    int (*take)(sem_t *, const struct timespec *);
    int (*try_take)(sem_t *), (*give)(sem_t *), (*count)(sem_t *);
};
#define SEM_FAILED ((sem_t *)-1)

int sem_init(sem_t *, int, unsigned);
int sem_destroy(sem_t *);
int sem_wait(sem_t *);
int sem_trywait(sem_t *);
int sem_timedwait(sem_t *, const struct timespec *);
int sem_post(sem_t *);
int sem_getvalue(sem_t *, int *);
sem_t *sem_open(const char *, int, ...);
int sem_close(sem_t *);
int sem_unlink(const char *);
#endif
