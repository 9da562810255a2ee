/* Sockets. */
#include <netinet/in.h>
#include <sys/param.h>
#include <sys/syscall_impl.h>

long __socket(int, int, int);
long __socketpair(int, int, int, int *);
long __bind(int, const struct sockaddr *, socklen_t);
long __listen(int, int);
long __connect(int, const struct sockaddr *, socklen_t);
long __accept(int, struct sockaddr *, socklen_t *);
long __accept4(int, struct sockaddr *, socklen_t *, int);
long __shutdown(int, int);
long __getsockname(int, struct sockaddr *, socklen_t *);
long __getpeername(int, struct sockaddr *, socklen_t *);
long __send(int, const void *, size_t, int);
long __sendto(int, const void *, size_t, int, const struct sockaddr *, socklen_t);
long __recvfrom(int, void *, size_t, int, struct sockaddr *, socklen_t *);
long __recv(int, void *, size_t, int);
long __getsockopt(int, int, int, void *);
long __setsockopt(int, int, int, int);

/* What a socket says of its buffers until it is told otherwise. They never fill. */
#define BUFFER_SIZE 49152

const struct in6_addr in6addr_any = IN6ADDR_ANY_INIT;
const struct in6_addr in6addr_loopback = IN6ADDR_LOOPBACK_INIT;

int socket(int family, int type, int protocol)
{
    return __result(__socket(family, type, protocol));
}

int socketpair(int family, int type, int protocol, int *pair)
{
    return __result(__socketpair(family, type, protocol, pair));
}

int bind(int s, const struct sockaddr *address, socklen_t length)
{
    return __result(__bind(s, address, length));
}

int listen(int s, int backlog)
{
    return __result(__listen(s, backlog));
}

int connect(int s, const struct sockaddr *address, socklen_t length)
{
    return __result(__connect(s, address, length));
}

int accept(int s, struct sockaddr *address, socklen_t *length)
{
    long r;

    while (__restarts(r = CANCELABLE(__accept(s, address, length))))
        continue;
    return __result(r);
}

int accept4(int s, struct sockaddr *address, socklen_t *length, int flags)
{
    long r;

    while (__restarts(r = CANCELABLE(__accept4(s, address, length, flags))))
        continue;
    return __result(r);
}

int shutdown(int s, int how)
{
    return __result(__shutdown(s, how));
}

int getsockname(int s, struct sockaddr *address, socklen_t *length)
{
    return __result(__getsockname(s, address, length));
}

int getpeername(int s, struct sockaddr *address, socklen_t *length)
{
    return __result(__getpeername(s, address, length));
}

ssize_t send(int s, const void *buf, size_t n, int flags)
{
    return __result(__send(s, buf, n, flags));
}

ssize_t sendto(int s, const void *buf, size_t n, int flags,
               const struct sockaddr *to, socklen_t length)
{
    return __result(__sendto(s, buf, n, flags, to, length));
}

ssize_t recvfrom(int s, void *buf, size_t n, int flags, struct sockaddr *from, socklen_t *length)
{
    long r;

    /* A datagram comes whole, so there is no more to wait for. */
    flags &= ~MSG_WAITALL;
    while (__restarts(r = CANCELABLE(__recvfrom(s, buf, n, flags, from, length))))
        continue;
    return __result(r);
}

ssize_t recv(int s, void *buf, size_t n, int flags)
{
    int wants_all = (flags & (MSG_WAITALL | MSG_PEEK)) == MSG_WAITALL;
    size_t got = 0;
    long r;

    do {
        r = CANCELABLE(__recv(s, (char *)buf + got, n - got, flags & ~MSG_WAITALL));
        got += r > 0 ? r : 0;
    } while (__restarts(r) || (wants_all && r > 0 && got < n));
    return got > 0 ? (long)got : __result(r);
}

/* The kernel keeps each option as an int, and so a timeout in milliseconds. */
static int is_timeout(int level, int option)
{
    return level == SOL_SOCKET && (option == SO_RCVTIMEO || option == SO_SNDTIMEO);
}

static socklen_t size_of(int level, int option)
{
    return is_timeout(level, option) ? sizeof(struct timeval) : sizeof(int);
}

int getsockopt(int s, int level, int option, void *value, socklen_t *length)
{
    int kept;

    if (*length < size_of(level, option))
        return __result(-EINVAL);
    if (__result(__getsockopt(s, level, option, &kept)) < 0)
        return -1;
    if (is_timeout(level, option))
        *(struct timeval *)value = (struct timeval){ kept / 1000, kept % 1000 * 1000 };
    else if (level == SOL_SOCKET && (option == SO_SNDBUF || option == SO_RCVBUF) && kept == 0)
        *(int *)value = BUFFER_SIZE;
    else
        *(int *)value = kept;
    *length = size_of(level, option);
    return 0;
}

int setsockopt(int s, int level, int option, const void *value, socklen_t length)
{
    const struct timeval *time = value;
    long kept;

    if (length < size_of(level, option))
        return __result(-EINVAL);
    if (is_timeout(level, option))
        kept = MIN(time->tv_sec * 1000 + (time->tv_usec + 999) / 1000, INT_MAX);
    else
        kept = *(const int *)value;
    return __result(__setsockopt(s, level, option, kept));
}
