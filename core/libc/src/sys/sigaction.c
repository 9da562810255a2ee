/* Handlers. The kernel knows only that a signal is caught; its function is kept here. */
#include <sys/syscall_impl.h>

long __signal(int, int);
long __sigignored(int);
long __sigreset(int);
long __nocldwait(int);
long __sigsender(int, int *);
long __sigmask(void);
long __sigsetmask(int, unsigned long);

enum { BY_DEFAULT, IGNORED, CAUGHT = 3 };

static struct sigaction actions[NSIG];

static int disposition(const struct sigaction *action)
{
    if (action->sa_handler == SIG_DFL)
        return BY_DEFAULT;
    return action->sa_handler == SIG_IGN ? IGNORED : CAUGHT;
}

/* A signal can come at the trap, so the table must have a function whenever it is caught. */
static long install(int sig, const struct sigaction *action)
{
    long r;

    if (disposition(action) == CAUGHT && sig != SIGKILL && sig != SIGSTOP)
        actions[sig] = *action;
    if ((r = __signal(sig, disposition(action))) < 0)
        return r;
    if (disposition(action) != CAUGHT)
        actions[sig] = *action;
    if (sig == SIGCHLD)
        __nocldwait(action->sa_flags & SA_NOCLDWAIT);
    return 0;
}

int sigaction(int sig, const struct sigaction *action, struct sigaction *old)
{
    struct sigaction before;

    if (sig < 1 || sig >= NSIG)
        return __result(-EINVAL);
    before = actions[sig];
    /* A signal stays ignored across exec, which has emptied the table. */
    if (__sigignored(sig))
        before.sa_handler = SIG_IGN;
    if (action != NULL && __result(install(sig, action)) < 0)
        return -1;
    if (old != NULL)
        *old = before;
    return 0;
}

typedef void (*handler_t)(int);

/* As on Linux, the handler stays and calls are restarted. On illumos neither is so. */
handler_t signal(int sig, handler_t handler)
{
    struct sigaction action = { SA_RESTART }, old;

    action.sa_handler = handler;
    return sigaction(sig, &action, &old) < 0 ? SIG_ERR : old.sa_handler;
}

int siginterrupt(int sig, int interrupts)
{
    if (sig < 1 || sig >= NSIG)
        return __result(-EINVAL);
    actions[sig].sa_flags = (actions[sig].sa_flags & ~SA_RESTART) | (interrupts ? 0 : SA_RESTART);
    return 0;
}

static void call_handler(int sig, const struct sigaction *action, pid_t sender, int status)
{
    siginfo_t info = { sig, sender > 0 ? SI_USER : SI_NOINFO, 0, sender };

    if (!(action->sa_flags & SA_SIGINFO)) {
        action->sa_handler(sig);
        return;
    }
    if (status >= 0)
        __child_info(&info, sender, status);
    action->sa_sigaction(sig, &info, NULL);
}

/* The kernel makes a thread call this, between two of its own steps, to deliver a signal. */
void __sighandler(int sig)
{
    struct sigaction action = actions[sig];
    unsigned long own = action.sa_flags & SA_NODEFER ? 0 : 1UL << sig;
    unsigned long mask = __sigmask(), after = THREAD->suspended ? THREAD->old_mask : mask;
    int status = -1;
    pid_t sender = __sigsender(sig, &status);

    THREAD->suspended = 0;
    __sigsetmask(SIG_SETMASK, mask | own | action.sa_mask.__sigbits);
    if (action.sa_flags & SA_RESETHAND) {
        __sigreset(sig);
        actions[sig].sa_handler = SIG_DFL;
    }
    if (disposition(&action) == CAUGHT)
        call_handler(sig, &action, sender, status);
    __sigsetmask(SIG_SETMASK, after);
    THREAD->interrupted = !(action.sa_flags & SA_RESTART);
}
