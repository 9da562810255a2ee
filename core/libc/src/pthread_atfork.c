/* Functions that run on either side of a fork. */
#include <errno.h>
#include <pthread.h>
#include <sys/libc_impl.h>

#define MAX_HANDLERS 32

static void (*handlers[MAX_HANDLERS][3])(void);
static int count;

static void run_handlers(int phase)
{
    __threads_at_fork(phase);
    for (int i = 0; i < count; i++) {
        void (*run)(void) = handlers[phase == FORK_PREPARE ? count - 1 - i : i][phase];

        if (run != NULL)
            run();
    }
}

int pthread_atfork(void (*prepare)(void), void (*parent)(void), void (*child)(void))
{
    if (count == MAX_HANDLERS)
        return ENOMEM;
    handlers[count][FORK_PREPARE] = prepare;
    handlers[count][FORK_PARENT] = parent;
    handlers[count++][FORK_CHILD] = child;
    __fork_hook = run_handlers;
    return 0;
}
