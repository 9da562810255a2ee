/* The position of a stream, which differs from the file's offset by what is in the buffer. */
#include <sys/libc_impl.h>
#include <unistd.h>

static int seek(FILE *f, long offset, int whence)
{
    if (f->state == STREAM_WRITING && __stream_sync(f) != 0)
        return -1;
    if (whence == SEEK_CUR)
        offset -= f->end - f->start;
    if (lseek(f->fd, offset, whence) < 0)
        return -1;
    f->start = f->end = 0;
    f->__flags &= ~STREAM_AT_EOF;
    return 0;
}

int fseek(FILE *f, long offset, int whence)
{
    int result;

    __stream_enter(f);
    result = seek(f, offset, whence);
    __stream_leave(f);
    return result;
}

long ftell(FILE *f)
{
    long offset;
    int appending;

    __stream_enter(f);
    appending = (f->__flags & STREAM_APPENDS) &&
        (!(f->__flags & STREAM_CAN_READ) || (f->state == STREAM_WRITING && f->start < f->end));
    offset = lseek(f->fd, 0, appending ? SEEK_END : SEEK_CUR);
    if (offset >= 0)
        offset += f->state == STREAM_WRITING ? f->end - f->start : f->start - f->end;
    __stream_leave(f);
    return offset;
}

int fseeko(FILE *f, off_t offset, int whence)
{
    return fseek(f, offset, whence);
}

off_t ftello(FILE *f)
{
    return ftell(f);
}

void rewind(FILE *f)
{
    fseek(f, 0, SEEK_SET);
    f->__flags &= ~(STREAM_AT_EOF | STREAM_FAILED);
}

int fgetpos(FILE *f, fpos_t *position)
{
    *position = ftell(f);
    return *position < 0 ? -1 : 0;
}

int fsetpos(FILE *f, const fpos_t *position)
{
    return fseek(f, *position, SEEK_SET);
}
