/* poll, and select on top of it. A handler never restarts these. */
#include <poll.h>
#include <sys/select.h>
#include <sys/syscall_impl.h>

long __poll(struct pollfd *, nfds_t, const struct timespec *);
long __sigmask(void);
long __sigsetmask(int, unsigned long);
long __ppoll(struct pollfd *, nfds_t, const struct timespec *, unsigned long);

/* What select asks poll for each of its sets, and what it takes for a yes. */
static const short asked[3] = { POLLIN, POLLOUT, POLLPRI };
static const short counted[3] = {
    POLLIN | POLLHUP | POLLERR, POLLOUT | POLLHUP | POLLERR, POLLPRI
};

int poll(struct pollfd *fds, nfds_t n, int milliseconds)
{
    struct timespec timeout = { milliseconds / 1000, milliseconds % 1000 * 1000000L };

    return __result(CANCELABLE(__poll(fds, n, milliseconds < 0 ? NULL : &timeout)));
}

static int sets_to_list(int nfds, fd_set **sets, struct pollfd *fds)
{
    int n = 0;

    for (int fd = 0; fd < nfds; fd++) {
        struct pollfd entry = { fd, 0, 0 };

        for (int i = 0; i < 3; i++)
            if (sets[i] != NULL && FD_ISSET(fd, sets[i]))
                entry.events |= asked[i];
        if (entry.events != 0)
            fds[n++] = entry;
    }
    return n;
}

static long list_to_sets(const struct pollfd *fds, int n, fd_set **sets)
{
    int ready = 0;

    for (int j = 0; j < n; j++)
        if (fds[j].revents & POLLNVAL)
            return -EBADF;
    for (int j = 0; j < n; j++) {
        for (int i = 0; i < 3; i++) {
            if (!(fds[j].events & asked[i]))
                continue;
            if (fds[j].revents & counted[i])
                ready++;
            else
                FD_CLR(fds[j].fd, sets[i]);
        }
    }
    return ready;
}

/* As in sigsuspend, a handler runs under the new mask, and returns to the old one. */
static long poll_under(const sigset_t *mask, struct pollfd *fds, int n, const timespec_t *timeout)
{
    unsigned long before = __sigmask();
    long r;

    THREAD->old_mask = before;
    THREAD->suspended = 1;
    r = CANCELABLE(__ppoll(fds, n, timeout, mask->__sigbits));
    THREAD->suspended = 0;
    __sigsetmask(SIG_SETMASK, before);
    return r;
}

int ppoll(struct pollfd *fds, nfds_t n, const struct timespec *timeout, const sigset_t *mask)
{
    if (mask != NULL)
        return __result(poll_under(mask, fds, n, timeout));
    return __result(CANCELABLE(__poll(fds, n, timeout)));
}

int pselect(int nfds, fd_set *in, fd_set *out, fd_set *except, const struct timespec *timeout,
            const sigset_t *mask)
{
    fd_set *sets[3] = { in, out, except };
    struct pollfd fds[FD_SETSIZE];
    int n;

    if (nfds < 0 || nfds > FD_SETSIZE)
        return __result(-EINVAL);
    n = sets_to_list(nfds, sets, fds);
    if (ppoll(fds, n, timeout, mask) < 0)
        return -1;
    return __result(list_to_sets(fds, n, sets));
}

int select(int nfds, fd_set *in, fd_set *out, fd_set *except, struct timeval *timeout)
{
    struct timespec time = { 0, 0 };

    if (timeout != NULL) {
        time.tv_sec = timeout->tv_sec + timeout->tv_usec / MICROSEC;
        time.tv_nsec = timeout->tv_usec % MICROSEC * 1000;
    }
    return pselect(nfds, in, out, except, timeout == NULL ? NULL : &time, NULL);
}
