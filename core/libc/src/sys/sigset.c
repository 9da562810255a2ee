/* System V's calls for one signal at a time, which older programs use. */
#include <signal.h>

typedef void (*handler_t)(int);

static int change_mask(int how, int sig, sigset_t *old)
{
    sigset_t set;

    sigemptyset(&set);
    return sigaddset(&set, sig) < 0 ? -1 : sigprocmask(how, &set, old);
}

int sighold(int sig)
{
    return change_mask(SIG_BLOCK, sig, NULL);
}

int sigrelse(int sig)
{
    return change_mask(SIG_UNBLOCK, sig, NULL);
}

int sigignore(int sig)
{
    return signal(sig, SIG_IGN) == SIG_ERR ? -1 : 0;
}

int sigpause(int sig)
{
    sigset_t mask;

    sigprocmask(SIG_BLOCK, NULL, &mask);
    return sigdelset(&mask, sig) < 0 ? -1 : sigsuspend(&mask);
}

handler_t sigset(int sig, handler_t handler)
{
    struct sigaction action = { 0 }, old;
    sigset_t mask;

    action.sa_handler = handler;
    if (sigaction(sig, handler == SIG_HOLD ? NULL : &action, &old) < 0)
        return SIG_ERR;
    change_mask(handler == SIG_HOLD ? SIG_BLOCK : SIG_UNBLOCK, sig, &mask);
    return sigismember(&mask, sig) ? SIG_HOLD : old.sa_handler;
}
