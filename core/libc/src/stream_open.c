/* Opening and closing streams. */
#include <errno.h>
#include <fcntl.h>
#include <sys/libc_impl.h>
#include <unistd.h>

static int has(const char *mode, int letter)
{
    return __builtin_memchr(mode, letter, __builtin_strlen(mode)) != NULL;
}

/* The stream's flags for a mode such as "r+", or 0 if it is not a mode. */
static int stream_flags(const char *mode)
{
    int both = has(mode, '+') ? STREAM_CAN_READ | STREAM_CAN_WRITE : 0;

    switch (mode[0]) {
    case 'r':
        return both | STREAM_CAN_READ;
    case 'w':
        return both | STREAM_CAN_WRITE;
    case 'a':
        return both | STREAM_CAN_WRITE | STREAM_APPENDS;
    }
    errno = EINVAL;
    return 0;
}

static int open_for(const char *path, const char *mode)
{
    int flags = has(mode, '+') ? O_RDWR : mode[0] == 'r' ? O_RDONLY : O_WRONLY;

    if (stream_flags(mode) == 0)
        return -1;
    if (mode[0] != 'r')
        flags |= O_CREAT | (mode[0] == 'a' ? O_APPEND : O_TRUNC);
    if (has(mode, 'x'))
        flags |= O_EXCL;
    if (has(mode, 'e'))
        flags |= O_CLOEXEC;
    return open(path, flags, 0666);
}

static void add_to_list(FILE *f)
{
    FILE **link = &__streams;

    while (*link != NULL && *link != f)
        link = &(*link)->next;
    if (*link == NULL) {
        f->next = NULL;
        *link = f;
    }
}

static FILE *new_stream(int fd, int flags)
{
    FILE *f = __builtin_malloc(sizeof *f);

    if (f == NULL) {
        errno = ENOMEM;
        return NULL;
    }
    f->fd = fd;
    f->__flags = flags;
    add_to_list(f);
    return f;
}

FILE *fopen(const char *path, const char *mode)
{
    int fd = open_for(path, mode);
    FILE *f;

    if (fd < 0)
        return NULL;
    if ((f = new_stream(fd, stream_flags(mode))) == NULL)
        close(fd);
    return f;
}

FILE *fdopen(int fd, const char *mode)
{
    int flags = stream_flags(mode), status;

    if (flags == 0 || (status = fcntl(fd, F_GETFL)) < 0)
        return NULL;
    if ((flags & STREAM_APPENDS) && !(status & O_APPEND))
        fcntl(fd, F_SETFL, status | O_APPEND);
    return new_stream(fd, flags);
}

/* Flushes the stream, closes its descriptor and drops its buffer. */
static int detach(FILE *f)
{
    int result = __stream_sync(f) | close(f->fd);

    if (f->__flags & STREAM_OWNS_BUF)
        __builtin_free(f->buf);
    f->buf = NULL;
    f->fd = -1;
    f->state = f->start = f->end = f->__size = f->__flags = 0;
    return result;
}

/*
 * The FILE itself is kept, so that a later use can be told from other mistakes. Using a closed
 * standard stream is only an error, EBADF, since daemons do it.
 */
static void retire(FILE *f)
{
    FILE **link = &__streams;

    while (*link != NULL && *link != f)
        link = &(*link)->next;
    if (*link != NULL)
        *link = f->next;
    if (f != stdin && f != stdout && f != stderr)
        f->__flags = STREAM_CLOSED;
}

int fclose(FILE *f)
{
    int result;

    __stream_enter(f);
    result = detach(f);
    retire(f);
    __stream_leave(f);
    return result;
}

static FILE *reopen(const char *path, const char *mode, FILE *f)
{
    int old = f->fd, fd;

    detach(f);
    if ((fd = open_for(path, mode)) < 0) {
        retire(f);
        return NULL;
    }

    /* Keep the number, so that a new stdout is still descriptor 1 to a child. */
    if (old >= 0 && fd != old && dup2(fd, old) >= 0) {
        close(fd);
        fd = old;
    }
    f->fd = fd;
    f->mode = f == stderr ? _IONBF : _IOFBF;
    f->__flags = stream_flags(mode) | (f == stderr ? STREAM_HAS_MODE : 0);
    add_to_list(f);
    return f;
}

FILE *freopen(const char *path, const char *mode, FILE *f)
{
    FILE *result = f;

    __stream_enter(f);
    if (path != NULL)
        result = reopen(path, mode, f);
    else
        __stream_sync(f);
    __stream_leave(f);
    return result;
}
