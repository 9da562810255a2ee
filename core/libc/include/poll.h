/* Waiting until one of some descriptors is ready. */
#ifndef _POLL_H
#define _POLL_H
#pragma constants POLL_EVENTS
#define POLLWRNORM POLLOUT
#define POLLRDBAND 0x80
#define POLLWRBAND 0x100
#define INFTIM (-1)

typedef unsigned long nfds_t;
typedef struct pollfd { int fd; short events, revents; } pollfd_t;

int poll(struct pollfd *, nfds_t, int);
#endif
