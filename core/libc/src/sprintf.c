/* printf to memory, and from there to a descriptor. */
#include <sys/libc_impl.h>

int vsnprintf(char *text, size_t size, const char *format, va_list args)
{
    struct __sink sink = { NULL, text, size > 0 ? size - 1 : 0 };
    int count = __format(&sink, format, args);

    if (size > 0)
        *sink.text = '\0';
    return count;
}

int vsprintf(char *text, const char *format, va_list args)
{
    return vsnprintf(text, (size_t)-1, format, args);
}

int vasprintf(char **text, const char *format, va_list args)
{
    va_list copy;
    int count;

    va_copy(copy, args);
    count = vsnprintf(NULL, 0, format, copy);
    va_end(copy);
    *text = count < 0 ? NULL : __builtin_malloc(count + 1L);
    return *text == NULL ? -1 : vsprintf(*text, format, args);
}

int vdprintf(int fd, const char *format, va_list args)
{
    char *text;
    int count = vasprintf(&text, format, args);

    if (count < 0)
        return -1;
    if (__write_all(fd, text, count) != (size_t)count)
        count = -1;
    __builtin_free(text);
    return count;
}

int snprintf(char *text, size_t size, const char *format, ...)
{
    va_list args;
    int count;

    va_start(args, format);
    count = vsnprintf(text, size, format, args);
    va_end(args);
    return count;
}

int sprintf(char *text, const char *format, ...)
{
    va_list args;
    int count;

    va_start(args, format);
    count = vsprintf(text, format, args);
    va_end(args);
    return count;
}

int asprintf(char **text, const char *format, ...)
{
    va_list args;
    int count;

    va_start(args, format);
    count = vasprintf(text, format, args);
    va_end(args);
    return count;
}

int dprintf(int fd, const char *format, ...)
{
    va_list args;
    int count;

    va_start(args, format);
    count = vdprintf(fd, format, args);
    va_end(args);
    return count;
}
