/* The flags of a descriptor, and locks. */
#include <fcntl.h>
#include <stdarg.h>
#include <sys/file.h>
#include <sys/syscall_impl.h>
#include <unistd.h>

long __fcntl(int, int, int, int);
long __setlk(int, int, int, int, off_t, off_t);
long __getlk(int, int, int, off_t, off_t, long *);
long __flock(int, int, int);

static int get_lock(int fd, struct flock *l)
{
    long found[4];
    long r = __getlk(fd, l->l_type, l->l_whence, l->l_start, l->l_len, found);

    if (r < 0)
        return __result(r);
    l->l_type = r == 0 ? F_UNLCK : found[0];
    if (r > 0) {
        l->l_whence = SEEK_SET;
        l->l_start = found[1];
        l->l_len = found[2];
        l->l_pid = found[3];
    }
    return 0;
}

static int set_lock(int fd, const struct flock *l, int waits)
{
    long r;

    while (__restarts(r = __setlk(fd, l->l_type, waits, l->l_whence, l->l_start, l->l_len)))
        continue;
    return __result(r);
}

int fcntl(int fd, int cmd, ...)
{
    va_list args;
    int r;

    va_start(args, cmd);
    if (cmd == F_GETLK) {
        r = get_lock(fd, va_arg(args, struct flock *));
    } else if (cmd == F_SETLK || cmd == F_SETLKW) {
        r = set_lock(fd, va_arg(args, struct flock *), cmd == F_SETLKW);
    } else {
        int arg = cmd == F_GETFD || cmd == F_GETFL ? 0 : va_arg(args, int);

        r = __result(__fcntl(fd, cmd, arg, cmd == F_DUP3FD ? va_arg(args, int) : 0));
    }
    va_end(args);
    return r;
}

int flock(int fd, int how)
{
    int type = how & LOCK_UN ? F_UNLCK : how & LOCK_EX ? F_WRLCK : how & LOCK_SH ? F_RDLCK : 0;
    long r;

    while (__restarts(r = __flock(fd, type, !(how & LOCK_NB))))
        continue;
    return __result(r);
}

int lockf(int fd, int cmd, off_t len)
{
    struct flock l = { cmd == F_ULOCK ? F_UNLCK : F_WRLCK, SEEK_CUR, 0, len };

    if (cmd != F_TEST)
        return set_lock(fd, &l, cmd == F_LOCK);
    if (get_lock(fd, &l) < 0)
        return -1;
    return l.l_type == F_UNLCK ? 0 : __result(-EAGAIN);
}
