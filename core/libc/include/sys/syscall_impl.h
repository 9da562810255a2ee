/* For libc's own wrappers. A trap returns its result, or minus an errno. */
#ifndef _SYS_SYSCALL_IMPL_H
#define _SYS_SYSCALL_IMPL_H
#include <errno.h>
#include <signal.h>
#include <sys/time.h>

/* The first bytes of a thread's area. */
struct __thread_state {
    int error;
    /* Its latest handler was one without SA_RESTART. */
    int interrupted;
    /* It is in sigsuspend, and had this mask before. */
    int suspended;
    unsigned long old_mask;
    /* It is in a call at which it can be cancelled. */
    int cancelable;
};
#define THREAD ((struct __thread_state *)__builtin_thread_area())

/* A cancellation point. The hook is set by the first pthread_cancel, and may end the thread. */
#define CANCELABLE(call) (__enter_cancelable(), __leave_cancelable(call))
#define SIGCANCEL 36
extern void (*__cancel_hook)(void);
void __enter_cancelable(void);
long __leave_cancelable(long);

long __result(long);
int __restarts(long);
void __child_info(siginfo_t *, pid_t, int);
void *__port_of(const struct sigevent *);
#endif
