/* Output of characters, strings and blocks. */
#include <sys/libc_impl.h>

static int put(FILE *f, const void *bytes, size_t n)
{
    int result;

    __stream_enter(f);
    result = __stream_put(f, bytes, n);
    return __stream_end_output(f) | result;
}

int fputc(int c, FILE *f)
{
    unsigned char byte = c;

    return put(f, &byte, 1) == 0 ? byte : EOF;
}

int putc(int c, FILE *f)
{
    return fputc(c, f);
}

int putchar(int c)
{
    return fputc(c, stdout);
}

int fputs(const char *s, FILE *f)
{
    size_t n = __builtin_strlen(s);

    return put(f, s, n) == 0 ? (int)n : EOF;
}

int puts(const char *s)
{
    size_t n = __builtin_strlen(s);
    int result;

    __stream_enter(stdout);
    result = __stream_put(stdout, s, n) | __stream_put(stdout, "\n", 1);
    return (__stream_end_output(stdout) | result) == 0 ? (int)n + 1 : EOF;
}

size_t fwrite(const void *items, size_t size, size_t count, FILE *f)
{
    if (size == 0 || count == 0)
        return 0;
    return put(f, items, size * count) == 0 ? count : 0;
}
