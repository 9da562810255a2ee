/* Waiting for children, and what their status says. */
#ifndef _SYS_WAIT_H
#define _SYS_WAIT_H
#include <signal.h>

#pragma constants WAIT_OPTIONS
#pragma constants WAITID_OPTIONS
#define WSTOPPED WUNTRACED
#define WIFEXITED(status) (((status) & 0xff) == 0)
#define WEXITSTATUS(status) ((status) >> 8 & 0xff)
#define WIFSIGNALED(status) (((status) & 0xff) > 0 && ((status) & 0xff00) == 0)
#define WTERMSIG(status) ((status) & 0x7f)
#define WCOREDUMP(status) ((status) & 0x80)
#define WIFSTOPPED(status) (((status) & 0xff) == 0x7f && ((status) & 0xff00) != 0)
#define WSTOPSIG(status) ((status) >> 8 & 0xff)
#define WIFCONTINUED(status) (((status) & 0xffff) == 0xffff)

struct rusage;
pid_t wait(int *);
pid_t waitpid(pid_t, int *, int);
int waitid(idtype_t, id_t, siginfo_t *, int);
pid_t wait3(int *, int, struct rusage *);
pid_t wait4(pid_t, int *, int, struct rusage *);
#endif
