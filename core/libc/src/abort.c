/* The abrupt end of a process. Buffers are not flushed. */
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

void abort(void)
{
    sigset_t set;

    raise(SIGABRT);

    /* Still here: the signal was caught, ignored or blocked. */
    signal(SIGABRT, SIG_DFL);
    sigemptyset(&set);
    sigaddset(&set, SIGABRT);
    sigprocmask(SIG_UNBLOCK, &set, NULL);
    raise(SIGABRT);
    _exit(127);
}
