/* Sets of signals, blocking them, and waiting for them. */
#include <sys/syscall_impl.h>
#include <unistd.h>

long __sigmask(void);
long __sigsetmask(int, unsigned long);
long __sigprocmask(int, unsigned long);
long __sigpending(void);
long __sigsuspend(unsigned long);
long __sigwait(unsigned long);
long __pause(void);

/* Signal n is bit n, so bit 0 is free. SIGCANCEL is libc's own, and is never blocked. */
#define ALL_SIGNALS ((1UL << NSIG) - 2 - (1UL << SIGCANCEL))

static int check(int sig)
{
    return sig >= 1 && sig < NSIG ? 0 : __result(-EINVAL);
}

int sigemptyset(sigset_t *set)
{
    set->__sigbits = 0;
    return 0;
}

int sigfillset(sigset_t *set)
{
    set->__sigbits = ALL_SIGNALS;
    return 0;
}

int sigaddset(sigset_t *set, int sig)
{
    if (check(sig) < 0)
        return -1;
    set->__sigbits |= 1UL << sig;
    return 0;
}

int sigdelset(sigset_t *set, int sig)
{
    if (check(sig) < 0)
        return -1;
    set->__sigbits &= ~(1UL << sig);
    return 0;
}

int sigismember(const sigset_t *set, int sig)
{
    return check(sig) < 0 ? -1 : (int)(set->__sigbits >> sig & 1);
}

int pthread_sigmask(int how, const sigset_t *set, sigset_t *old)
{
    unsigned long before = __sigmask();
    long r = set == NULL ? 0 : __sigprocmask(how, set->__sigbits & ALL_SIGNALS);

    if (r == 0 && old != NULL)
        old->__sigbits = before;
    return -r;
}

int sigprocmask(int how, const sigset_t *set, sigset_t *old)
{
    return __result(-pthread_sigmask(how, set, old));
}

int sigpending(sigset_t *set)
{
    set->__sigbits = __sigpending();
    return 0;
}

/* The handler runs under the new mask, and returns to the old one. */
int sigsuspend(const sigset_t *mask)
{
    unsigned long before = __sigmask();
    long r;

    THREAD->old_mask = before;
    THREAD->suspended = 1;
    r = CANCELABLE(__sigsuspend(mask->__sigbits & ALL_SIGNALS));
    THREAD->suspended = 0;
    __sigsetmask(SIG_SETMASK, before);
    return __result(r);
}

int pause(void)
{
    return __result(CANCELABLE(__pause()));
}

int sigwait(const sigset_t *set, int *sig)
{
    long r;

    while ((r = CANCELABLE(__sigwait(set->__sigbits))) == -EINTR)
        continue;
    *sig = r;
    return 0;
}

int sigwaitinfo(const sigset_t *set, siginfo_t *info)
{
    long r = CANCELABLE(__sigwait(set->__sigbits));

    if (r > 0 && info != NULL)
        *info = (siginfo_t){ r, SI_NOINFO };
    return __result(r);
}

/* For sigsetjmp. Bit 0 says that there is a mask to restore. */
long __save_sigmask(int really)
{
    return really ? __sigmask() | 1 : 0;
}

void __restore_sigmask(long saved)
{
    if (saved & 1)
        __sigsetmask(SIG_SETMASK, saved & ALL_SIGNALS);
}
