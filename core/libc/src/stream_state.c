/* Asking about a stream, and choosing how it is buffered. */
#include <errno.h>
#include <stdio_ext.h>
#include <sys/libc_impl.h>

static int has_flag(FILE *f, int flag)
{
    __stream_check(f);
    return (f->__flags & flag) != 0;
}

int feof(FILE *f) { return has_flag(f, STREAM_AT_EOF); }
int ferror(FILE *f) { return has_flag(f, STREAM_FAILED); }
int __freadable(FILE *f) { return has_flag(f, STREAM_CAN_READ); }
int __fwritable(FILE *f) { return has_flag(f, STREAM_CAN_WRITE); }
int __freading(FILE *f) { return !__fwritable(f) || f->state == STREAM_READING; }
int __fwriting(FILE *f) { return !__freadable(f) || f->state == STREAM_WRITING; }
int __flbf(FILE *f) { return has_flag(f, STREAM_HAS_MODE) && f->mode == _IOLBF; }
size_t __fbufsize(FILE *f) { return f->mode == _IONBF ? 0 : f->__size; }
size_t __fpending(FILE *f) { return __fwriting(f) ? f->end - f->start : 0; }

/* Each call locks the stream for itself; a lock across several calls is not kept. */
void flockfile(FILE *f) { __stream_check(f); }
void funlockfile(FILE *f) { __stream_check(f); }
int ftrylockfile(FILE *f) { return has_flag(f, STREAM_CLOSED); }

void __fpurge(FILE *f)
{
    __stream_enter(f);
    f->start = f->end = 0;
    __stream_leave(f);
}

void clearerr(FILE *f)
{
    __stream_check(f);
    f->__flags &= ~(STREAM_AT_EOF | STREAM_FAILED);
}

int fileno(FILE *f)
{
    __stream_check(f);
    return f->fd;
}

int setvbuf(FILE *f, char *buf, int mode, size_t size)
{
    if (mode != _IOFBF && mode != _IOLBF && mode != _IONBF) {
        errno = EINVAL;
        return EOF;
    }
    __stream_enter(f);
    __stream_sync(f);
    f->mode = mode;
    f->__flags |= STREAM_HAS_MODE;

    /* Input that could not be put back stays where it is. */
    if (buf != NULL && size > 0 && mode != _IONBF && f->start == f->end) {
        if (f->__flags & STREAM_OWNS_BUF)
            __builtin_free(f->buf);
        f->__flags &= ~STREAM_OWNS_BUF;
        f->buf = (unsigned char *)buf;
        f->__size = size;
        f->start = f->end = 0;
    }
    __stream_leave(f);
    return 0;
}

void setbuffer(FILE *f, char *buf, size_t size)
{
    setvbuf(f, buf, buf == NULL ? _IONBF : _IOFBF, size);
}

void setbuf(FILE *f, char *buf)
{
    setbuffer(f, buf, BUFSIZ);
}

int setlinebuf(FILE *f)
{
    return setvbuf(f, NULL, _IOLBF, 0);
}
