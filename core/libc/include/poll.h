/* Waiting until one of some descriptors is ready. */
#ifndef _POLL_H
#define _POLL_H
#include <sys/time.h>

#pragma constants POLL_EVENTS
#define POLLWRNORM POLLOUT
#pragma constants BAND_EVENTS
#define INFTIM (-1)

typedef unsigned long nfds_t;
typedef struct pollfd { int fd; short events, revents; } pollfd_t;

int poll(struct pollfd *, nfds_t, int);
int ppoll(struct pollfd *, nfds_t, const struct timespec *, const sigset_t *);
#endif
