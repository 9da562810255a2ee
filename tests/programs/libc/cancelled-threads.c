/* A thread is cancelled wherever it waits, and its cleanup handlers run. */
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t never = PTHREAD_COND_INITIALIZER;
static sem_t empty;
static int ends[2];

static void unlock(void *m)
{
    puts("cleanup");
    pthread_mutex_unlock(m);
}

static void *on_condition(void *arg)
{
    pthread_mutex_lock(&lock);
    pthread_cleanup_push(unlock, &lock);
    for (;;)
        pthread_cond_wait(&never, &lock);
    pthread_cleanup_pop(0);
}

static void *on_semaphore(void *arg)
{
    sem_wait(&empty);
    return NULL;
}

static void *on_pipe(void *arg)
{
    sigset_t all;
    char c;

    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, NULL);
    read(ends[0], &c, 1);
    return NULL;
}

static void *when_ready(void *arg)
{
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, NULL);
    usleep(50000);
    puts("finished my work");
    pthread_setcancelstate(PTHREAD_CANCEL_ENABLE, NULL);
    for (;;)
        sleep(1);
}

int main(void)
{
    void *(*waiters[])(void *) = { on_condition, on_semaphore, on_pipe, when_ready };

    sem_init(&empty, 0, 0);
    pipe(ends);
    for (int i = 0; i < 8; i++) {
        pthread_t t;
        void *result;

        pthread_create(&t, NULL, waiters[i / 2], NULL);
        if (i % 2 == 1)
            usleep(10000);
        pthread_cancel(t);
        pthread_join(t, &result);
        printf("%d: %s\n", i, result == PTHREAD_CANCELED ? "cancelled" : "returned");
    }
    return 0;
}
