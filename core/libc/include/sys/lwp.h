/* The kernel's threads, on which pthreads are built. */
#ifndef _SYS_LWP_H
#define _SYS_LWP_H
#include <sys/time.h>

int _lwp_create(void (*start)(void *), void *arg);
/* It returns if the caller is the last thread. */
void _lwp_exit(void);
int _lwp_self(void);
int _lwp_kill(int lwp, int sig);
/* It returns at once if an unpark has come first. */
int _lwp_park(const struct timespec *relative);
int _lwp_unpark(int lwp);

/* Other threads may run here. */
void __switch_point(const char *name);
/* What the thread does next belongs to this line of a script. */
void __at_line(int line);
#endif
