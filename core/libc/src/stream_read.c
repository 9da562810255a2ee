/* Input of characters, lines and blocks. */
#include <errno.h>
#include <sys/libc_impl.h>
#include <unistd.h>

/* Reads ahead into an empty buffer. An unbuffered stream takes only the bytes wanted. */
static int refill(FILE *f, size_t wanted)
{
    ssize_t n;

    if (__stream_turn(f, STREAM_READING) != 0 || (f->__flags & STREAM_AT_EOF))
        return EOF;

    /* Someone may be about to type, and should see the prompt first. */
    if (f->mode != _IOFBF && stdout->mode == _IOLBF && stdout->start < stdout->end)
        fflush(stdout);
    if (f->mode != _IONBF || wanted > (size_t)f->__size)
        wanted = f->__size;
    f->start = f->end = 0;
    n = read(f->fd, f->buf, wanted);
    if (n <= 0) {
        f->__flags |= n == 0 ? STREAM_AT_EOF : STREAM_FAILED;
        return EOF;
    }
    f->end = n;
    return 0;
}

/* How many bytes the buffer has, after reading if it had none. */
static size_t available(FILE *f, size_t wanted)
{
    if ((f->state != STREAM_READING || f->start == f->end) && refill(f, wanted) != 0)
        return 0;
    return f->end - f->start;
}

/* The next byte, which stays in the buffer until the caller advances f->start. */
int __stream_peek(FILE *f)
{
    return available(f, 1) > 0 ? f->buf[f->start] : EOF;
}

/* Moves up to `limit` bytes out of the buffer, stopping after a delimiter other than EOF. */
static size_t take(FILE *f, char *to, size_t limit, int delimiter)
{
    size_t n = available(f, delimiter == EOF ? limit : 1);
    unsigned char *from, *found;

    if (n == 0)
        return 0;
    if (n > limit)
        n = limit;
    from = f->buf + f->start;
    if (delimiter != EOF && (found = __builtin_memchr(from, delimiter, n)) != NULL)
        n = found - from + 1;
    __builtin_memmove(to, from, n);
    f->start += n;
    return n;
}

int fgetc(FILE *f)
{
    int c = EOF;

    __stream_enter(f);
    if (available(f, 1) > 0)
        c = f->buf[f->start++];
    __stream_leave(f);
    return c;
}

int getc(FILE *f)
{
    return fgetc(f);
}

int getchar(void)
{
    return fgetc(stdin);
}

static int push_back(FILE *f, unsigned char c)
{
    if (__stream_turn(f, STREAM_READING) != 0)
        return EOF;
    if (f->start == 0) {
        if (f->end == f->__size)
            return EOF;
        __builtin_memmove(f->buf + 1, f->buf, f->end);
        f->start++;
        f->end++;
    }
    f->__flags &= ~STREAM_AT_EOF;
    return f->buf[--f->start] = c;
}

int ungetc(int c, FILE *f)
{
    __stream_enter(f);
    if (c != EOF)
        c = push_back(f, c);
    __stream_leave(f);
    return c;
}

char *fgets(char *line, int size, FILE *f)
{
    int length = 0, n;

    __stream_enter(f);
    while (length < size - 1 && (n = take(f, line + length, size - 1 - length, '\n')) > 0) {
        length += n;
        if (line[length - 1] == '\n')
            break;
    }
    __stream_leave(f);
    if (length == 0 && size != 1)
        return NULL;
    line[length] = '\0';
    return line;
}

char *gets(char *line)
{
    int length = 0, c;

    while ((c = getchar()) != EOF && c != '\n')
        line[length++] = c;
    if (c == EOF && length == 0)
        return NULL;
    line[length] = '\0';
    return line;
}

size_t fread(void *items, size_t size, size_t count, FILE *f)
{
    size_t total = size * count, done = 0, n;

    __stream_enter(f);
    while (done < total && (n = take(f, (char *)items + done, total - done, EOF)) > 0)
        done += n;
    __stream_leave(f);
    return size == 0 ? 0 : done / size;
}

static int grow(char **line, size_t *size)
{
    size_t larger = *size < 60 ? 120 : 2 * *size;
    char *p = *line == NULL ? __builtin_malloc(larger) : __builtin_realloc(*line, larger);

    if (p == NULL) {
        errno = ENOMEM;
        return -1;
    }
    *line = p;
    *size = larger;
    return 0;
}

ssize_t getdelim(char **line, size_t *size, int delimiter, FILE *f)
{
    size_t length = 0, n;

    __stream_enter(f);
    if (*line == NULL)
        *size = 0;
    do {
        if (length + 2 > *size && grow(line, size) != 0) {
            length = 0;
            break;
        }
        n = take(f, *line + length, *size - 1 - length, (unsigned char)delimiter);
        length += n;
    } while (n > 0 && (*line)[length - 1] != (char)delimiter);
    __stream_leave(f);
    if (length == 0)
        return -1;
    (*line)[length] = '\0';
    return length;
}

ssize_t getline(char **line, size_t *size, FILE *f)
{
    return getdelim(line, size, '\n', f);
}
