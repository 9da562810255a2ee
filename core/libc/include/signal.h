/* Signals. There are no real-time ones. */
#ifndef _SIGNAL_H
#define _SIGNAL_H
#include <sys/procset.h>
#include <sys/types.h>

#pragma constants SIGNALS
#pragma constants MASK_CHANGES
#pragma constants ACTION_FLAGS
#pragma constants NOTIFICATIONS
#define SIGCLD SIGCHLD
#define SIGIO SIGPOLL
#define NSIG 42
#define SIG_DFL ((void (*)(int))0)
#define SIG_IGN ((void (*)(int))1)
#define SIG_HOLD ((void (*)(int))2)
#define SIG_ERR ((void (*)(int))-1)
#pragma constants SIGNAL_CODES

typedef int sig_atomic_t;
union sigval { int sival_int; void *sival_ptr; };

typedef struct siginfo {
    int si_signo, si_code, si_errno;
    pid_t si_pid;
    uid_t si_uid;
    int si_status;
    void *si_addr;
    union sigval si_value;
} siginfo_t;

struct sigaction {
    int sa_flags;
    union {
        void (*_handler)(int);
        void (*_sigaction)(int, siginfo_t *, void *);
    } _funcptr;
    sigset_t sa_mask;
};
#define sa_handler _funcptr._handler
#define sa_sigaction _funcptr._sigaction

struct sigevent {
    int sigev_notify, sigev_signo;
    union sigval sigev_value;
    void (*sigev_notify_function)(union sigval);
    void *sigev_notify_attributes;
    int __sigev_pad2;
};

void (*signal(int, void (*)(int)))(int);
int sigaction(int, const struct sigaction *, struct sigaction *);
int siginterrupt(int, int);
int kill(pid_t, int);
int killpg(pid_t, int);
int sigsend(idtype_t, id_t, int);
int raise(int);
int pthread_kill(unsigned, int);
int sigemptyset(sigset_t *);
int sigfillset(sigset_t *);
int sigaddset(sigset_t *, int);
int sigdelset(sigset_t *, int);
int sigismember(const sigset_t *, int);
int sigprocmask(int, const sigset_t *, sigset_t *);
int pthread_sigmask(int, const sigset_t *, sigset_t *);
int sigpending(sigset_t *);
int sigsuspend(const sigset_t *);
int sigwait(const sigset_t *, int *);
int sigwaitinfo(const sigset_t *, siginfo_t *);
int sighold(int);
int sigrelse(int);
int sigignore(int);
int sigpause(int);
void (*sigset(int, void (*)(int)))(int);
void psignal(int, const char *);
#endif
