/* printf to a stream. */
#include <sys/libc_impl.h>

int vfprintf(FILE *f, const char *format, va_list args)
{
    struct __sink sink = { f };
    int count;

    __stream_enter(f);
    count = __format(&sink, format, args);
    return __stream_end_output(f) == 0 ? count : EOF;
}

int vprintf(const char *format, va_list args)
{
    return vfprintf(stdout, format, args);
}

int fprintf(FILE *f, const char *format, ...)
{
    va_list args;
    int count;

    va_start(args, format);
    count = vfprintf(f, format, args);
    va_end(args);
    return count;
}

int printf(const char *format, ...)
{
    va_list args;
    int count;

    va_start(args, format);
    count = vfprintf(stdout, format, args);
    va_end(args);
    return count;
}
