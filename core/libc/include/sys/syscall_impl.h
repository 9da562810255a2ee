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
};
#define THREAD ((struct __thread_state *)__builtin_thread_area())

long __result(long);
int __restarts(long);
void __child_info(siginfo_t *, pid_t, int);
void *__port_of(const struct sigevent *);
#endif
