/*
 * A semaphore with a name is a FIFO in /tmp, and its value is the number of bytes in that. So it
 * takes a descriptor, and its value lasts only while it is open. illumos shares memory instead.
 */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

static int try_take(sem_t *s)
{
    char token;

    return read(s->fd, &token, 1) == 1 ? 0 : -1;
}

static int take(sem_t *s, const struct timespec *deadline)
{
    while (try_take(s) < 0) {
        struct pollfd waiting = { s->fd, POLLIN };
        struct timespec now;
        long left = -1;

        if (errno != EAGAIN)
            return -1;
        if (deadline != NULL) {
            clock_gettime(CLOCK_REALTIME, &now);
            left = (deadline->tv_sec - now.tv_sec) * NANOSEC + deadline->tv_nsec - now.tv_nsec;
            if (left <= 0) {
                errno = ETIMEDOUT;
                return -1;
            }
            left = (left + MICROSEC - 1) / MICROSEC;
        }
        if (poll(&waiting, 1, left < INT_MAX ? left : INT_MAX) < 0)
            return -1;
    }
    return 0;
}

static int give(sem_t *s)
{
    return write(s->fd, "+", 1) == 1 ? 0 : -1;
}

static int count(sem_t *s)
{
    int n = 0;

    ioctl(s->fd, FIONREAD, &n);
    return n;
}

static const struct __sem_ops fifo_ops = { take, try_take, give, count };

static char *path_of(const char *name, char *path)
{
    snprintf(path, PATH_MAX, "/tmp/.semaphore-%s", name + (name[0] == '/'));
    return path;
}

sem_t *sem_open(const char *name, int flags, ...)
{
    char path[PATH_MAX];
    unsigned value = 0;
    sem_t *s;

    path_of(name, path);
    if (flags & O_CREAT) {
        va_list args;

        va_start(args, flags);
        if (mkfifo(path, va_arg(args, mode_t)) == 0)
            value = va_arg(args, unsigned);
        else if (errno != EEXIST || (flags & O_EXCL))
            return SEM_FAILED;
        va_end(args);
    }
    if ((s = malloc(sizeof *s)) == NULL)
        return SEM_FAILED;
    *s = (sem_t){ 0, open(path, O_RDWR | O_NONBLOCK | O_CLOEXEC), &fifo_ops };
    if (s->fd < 0) {
        free(s);
        return SEM_FAILED;
    }
    while (value > 0 && give(s) == 0)
        value--;
    return s;
}

int sem_close(sem_t *s)
{
    int fd = s->fd;

    free(s);
    return close(fd);
}

int sem_unlink(const char *name)
{
    char path[PATH_MAX];

    return unlink(path_of(name, path));
}
