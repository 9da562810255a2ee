/* Messages on standard error that begin with the program's name. Each is one write. */
#include <err.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/libc_impl.h>

extern const char *__progname;

const char *getprogname(void)
{
    const char *slash = strrchr(__progname, '/');

    return slash == NULL ? __progname : slash + 1;
}

void setprogname(const char *name)
{
    __progname = name;
}

static void put(const char *s)
{
    __stream_put(stderr, s, strlen(s));
}

static void report(const char *format, va_list args, const char *reason)
{
    struct __sink sink = { stderr };

    __stream_enter(stderr);
    put(getprogname());
    put(": ");
    if (format != NULL)
        __format(&sink, format, args);
    if (format != NULL && reason != NULL)
        put(": ");
    if (reason != NULL)
        put(reason);
    put("\n");
    __stream_end_output(stderr);
}

void vwarn(const char *format, va_list args) { report(format, args, strerror(errno)); }
void vwarnx(const char *format, va_list args) { report(format, args, NULL); }

void verr(int status, const char *format, va_list args)
{
    vwarn(format, args);
    exit(status);
}

void verrx(int status, const char *format, va_list args)
{
    vwarnx(format, args);
    exit(status);
}

void warn(const char *format, ...)
{
    va_list args;

    va_start(args, format);
    vwarn(format, args);
    va_end(args);
}

void warnx(const char *format, ...)
{
    va_list args;

    va_start(args, format);
    vwarnx(format, args);
    va_end(args);
}

void err(int status, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    verr(status, format, args);
}

void errx(int status, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    verrx(status, format, args);
}
