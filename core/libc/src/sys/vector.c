/* Calls on several buffers. These are joined here, so the kernel moves them at once. */
#include <sys/socket.h>
#include <sys/syscall_impl.h>

long __readv(int, void *, size_t);
long __writev(int, const void *, size_t);
long __sendmsg(int, const void *, size_t, const int *, int, int, const void *, socklen_t);
long __recvmsg(int, void *, size_t, int *, int, int, void *, socklen_t *);

/* The most descriptors in one message. */
#define MAX_RIGHTS 64

/* One buffer with the room of them all, or NULL. */
static char *joined(const struct iovec *parts, int count, size_t *total)
{
    *total = 0;
    for (int i = 0; i < count; i++)
        *total += parts[i].iov_len;
    return count < 0 || (long)*total < 0 ? NULL : __builtin_malloc(*total + 1);
}

/* Copies `n` bytes from the parts to `whole`, or back. */
static void copy(char *whole, long n, const struct iovec *parts, int gathers)
{
    for (; n > 0; parts++) {
        size_t size = parts->iov_len < (size_t)n ? parts->iov_len : (size_t)n;

        if (size > 0 && gathers)
            __builtin_memmove(whole, parts->iov_base, size);
        else if (size > 0)
            __builtin_memmove(parts->iov_base, whole, size);
        whole += size;
        n -= size;
    }
}

ssize_t readv(int fd, const struct iovec *parts, int count)
{
    size_t n;
    char *whole = joined(parts, count, &n);
    long r;

    if (whole == NULL)
        return __result(-EINVAL);
    while (__restarts(r = __readv(fd, whole, n)))
        continue;
    copy(whole, r, parts, 0);
    __builtin_free(whole);
    return __result(r);
}

ssize_t writev(int fd, const struct iovec *parts, int count)
{
    size_t n;
    char *whole = joined(parts, count, &n);
    long r;

    if (whole == NULL)
        return __result(-EINVAL);
    copy(whole, n, parts, 1);
    while (__restarts(r = __writev(fd, whole, n)))
        continue;
    __builtin_free(whole);
    return __result(r);
}

struct cmsghdr *__cmsg_next(const struct msghdr *m, const struct cmsghdr *c)
{
    char *first = m->msg_control;
    size_t offset = c == NULL ? 0 : (const char *)c - first + (c->cmsg_len + 3) / 4 * 4;

    if (first == NULL || offset + sizeof *c > m->msg_controllen)
        return NULL;
    return c != NULL && c->cmsg_len < sizeof *c ? NULL : (struct cmsghdr *)(first + offset);
}

/* Lists the descriptors that a message passes. It returns how many, or -1 for too many. */
static int list_rights(const struct msghdr *m, int *fds)
{
    int n = 0;

    for (struct cmsghdr *c = CMSG_FIRSTHDR(m); c != NULL; c = CMSG_NXTHDR(m, c)) {
        if (c->cmsg_level != SOL_SOCKET || c->cmsg_type != SCM_RIGHTS)
            continue;
        for (int i = 0; CMSG_LEN((i + 1) * sizeof(int)) <= c->cmsg_len; i++) {
            if (n == MAX_RIGHTS)
                return -1;
            fds[n++] = ((int *)CMSG_DATA(c))[i];
        }
    }
    return n;
}

ssize_t sendmsg(int s, const struct msghdr *m, int flags)
{
    int fds[MAX_RIGHTS], nfds = list_rights(m, fds);
    size_t n;
    char *whole = nfds < 0 ? NULL : joined(m->msg_iov, m->msg_iovlen, &n);
    long r;

    if (whole == NULL)
        return __result(-EINVAL);
    copy(whole, n, m->msg_iov, 1);
    r = __sendmsg(s, whole, n, fds, nfds, flags, m->msg_name, m->msg_namelen);
    __builtin_free(whole);
    return __result(r);
}

/* Makes the control message from a list that ends with -1. */
static void put_rights(struct msghdr *m, const int *fds)
{
    struct cmsghdr *c = m->msg_control;
    int n = 0;

    for (; fds[n] >= 0; n++)
        ((int *)CMSG_DATA(c))[n] = fds[n];
    m->msg_flags = m->msg_controllen = 0;
    if (n > 0) {
        m->msg_controllen = c->cmsg_len = CMSG_LEN(n * sizeof(int));
        c->cmsg_level = SOL_SOCKET;
        c->cmsg_type = SCM_RIGHTS;
    }
}

ssize_t recvmsg(int s, struct msghdr *m, int flags)
{
    int fds[MAX_RIGHTS + 1], room = 0;
    size_t n;
    char *whole = joined(m->msg_iov, m->msg_iovlen, &n);
    long r;

    if (whole == NULL)
        return __result(-EINVAL);
    if (CMSG_FIRSTHDR(m) != NULL)
        room = (m->msg_controllen - CMSG_LEN(0)) / sizeof(int);
    if (room > MAX_RIGHTS)
        room = MAX_RIGHTS;
    flags &= ~MSG_WAITALL;
    while (__restarts(r = __recvmsg(s, whole, n, fds, room, flags, m->msg_name, &m->msg_namelen)))
        continue;
    copy(whole, r, m->msg_iov, 0);
    __builtin_free(whole);
    if (r >= 0)
        put_rights(m, fds);
    return __result(r);
}
