/* The core of stdio: the list of streams, and how a buffer is filled and written out. */
#include <errno.h>
#include <sys/libc_impl.h>
#include <unistd.h>

FILE __stderr = { .fd = 2, .mode = _IONBF, .__flags = STREAM_CAN_WRITE | STREAM_HAS_MODE };
FILE __stdout = { .next = &__stderr, .fd = 1, .__flags = STREAM_CAN_WRITE };
FILE __stdin = { .next = &__stdout, .fd = 0, .__flags = STREAM_CAN_READ };
FILE *__streams = &__stdin;

/* Takes (1) or drops (0) a stream's lock. Set by the first pthread_create. */
void (*__stream_locker)(FILE *, int);

void __stream_check(FILE *f)
{
    if (f == NULL)
        __builtin_fault("this `FILE *` is NULL: if `fopen` has failed, its result needs a check");
    if (f->__flags & STREAM_CLOSED)
        __builtin_fault("this `FILE *` was already closed, by `fclose` or `pclose`");
}

/* Each stdio call does its work between __stream_enter and __stream_leave. */
void __stream_enter(FILE *f)
{
    if (f == NULL || (f->__flags & STREAM_CLOSED))
        __stream_check(f);
    if (__stream_locker != NULL)
        __stream_locker(f, 1);
}

void __stream_leave(FILE *f)
{
    if (__stream_locker != NULL)
        __stream_locker(f, 0);
}

static int fail(FILE *f, int error)
{
    errno = error;
    f->__flags |= STREAM_FAILED;
    return EOF;
}

/* Returns how many bytes were written, which is less than n only after an error. */
size_t __write_all(int fd, const void *bytes, size_t n)
{
    size_t done = 0;

    while (done < n) {
        ssize_t wrote = write(fd, (const char *)bytes + done, n - done);

        if (wrote <= 0)
            break;
        done += wrote;
    }
    return done;
}

/* Writes buf[start..limit), and moves what follows to the front. */
static int write_out(FILE *f, int limit)
{
    size_t n = limit - f->start, done;

    /* A signal handler has interrupted the write of these very bytes. */
    if (n == 0 || (f->__flags & STREAM_IN_WRITE))
        return 0;
    f->__flags |= STREAM_IN_WRITE;
    done = __write_all(f->fd, f->buf + f->start, n);
    f->__flags &= ~STREAM_IN_WRITE;
    __builtin_memmove(f->buf, f->buf + limit, f->end - limit);
    f->end -= limit;
    f->start = 0;
    return done == n ? 0 : fail(f, errno);
}

/* Makes the descriptor agree with the stream: writes output, or seeks back over unused input. */
int __stream_sync(FILE *f)
{
    int saved = errno;

    if (f->start == f->end)
        return 0;
    if (f->state == STREAM_WRITING)
        return write_out(f, f->end);
    if (lseek(f->fd, f->start - f->end, SEEK_CUR) >= 0)
        f->start = f->end = 0;
    errno = saved;
    return 0;
}

static int flush_output(void)
{
    int result = 0;

    for (FILE *f = __streams; f != NULL; f = f->next)
        if (f->state == STREAM_WRITING && f->start < f->end && fflush(f) != 0)
            result = EOF;
    return result;
}

static void flush_at_exit(void)
{
    flush_output();

    /* Input is not locked: a thread that waits in read would hold up the exit for ever. */
    for (FILE *f = __streams; f != NULL; f = f->next)
        if (f->state == STREAM_READING && f->__owner == 0)
            __stream_sync(f);
}

int fflush(FILE *f)
{
    int result;

    if (f == NULL)
        return flush_output();
    __stream_enter(f);
    result = __stream_sync(f);
    __stream_leave(f);
    return result;
}

/* The first use of a stream decides how it is buffered. */
static int prepare(FILE *f)
{
    if (!(f->__flags & STREAM_HAS_MODE)) {
        int saved = errno;

        f->mode = isatty(f->fd) ? _IOLBF : _IOFBF;
        f->__flags |= STREAM_HAS_MODE;
        errno = saved;
    }
    if (f->buf == NULL) {
        if ((f->buf = __builtin_malloc(STREAM_BUFFER_SIZE)) == NULL)
            return fail(f, ENOMEM);
        f->__size = STREAM_BUFFER_SIZE;
        f->__flags |= STREAM_OWNS_BUF;
    }
    __flush_at_exit = flush_at_exit;
    return 0;
}

/* Turns the stream to reading or to writing. One buffer serves both. */
int __stream_turn(FILE *f, int state)
{
    if (!(f->__flags & (state == STREAM_READING ? STREAM_CAN_READ : STREAM_CAN_WRITE)))
        return fail(f, EBADF);
    if (prepare(f) != 0)
        return EOF;
    if (f->state == state)
        return 0;
    if (__stream_sync(f) != 0)
        return EOF;
    f->start = f->end = 0;
    f->state = state;
    return 0;
}

/* Adds to the buffer, and writes it out whenever it is full and there is more. */
int __stream_put(FILE *f, const void *bytes, size_t n)
{
    const char *from = bytes;

    if (f->state != STREAM_WRITING && __stream_turn(f, STREAM_WRITING) != 0)
        return EOF;

    /* A signal handler that prints must leave a buffer alone while it is being written. */
    if (f->__flags & STREAM_IN_WRITE)
        return __write_all(f->fd, bytes, n) == n ? 0 : EOF;
    while (n > (size_t)(f->__size - f->end)) {
        int room = f->__size - f->end;

        __builtin_memmove(f->buf + f->end, from, room);
        f->end += room;
        from += room;
        n -= room;
        if (write_out(f, f->end) != 0)
            return EOF;
    }
    __builtin_memmove(f->buf + f->end, from, n);
    f->end += n;
    return 0;
}

/* Ends an output call. Even an unbuffered stream gathers one call's text into one write. */
int __stream_end_output(FILE *f)
{
    int result = 0, limit = f->end;

    if (f->mode != _IOFBF && f->state == STREAM_WRITING) {
        if (f->mode == _IONBF) {
            result = write_out(f, limit);
        } else if (__builtin_memchr(f->buf, '\n', limit) != NULL) {
            while (f->buf[limit - 1] != '\n')
                limit--;
            result = write_out(f, limit);
        }
    }
    __stream_leave(f);
    return result;
}
