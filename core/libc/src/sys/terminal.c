/* The terminal, which always reads by lines, and ioctl. */
#include <fcntl.h>
#include <stdarg.h>
#include <sys/ioctl.h>
#include <sys/syscall_impl.h>
#include <termios.h>
#include <unistd.h>

long __nread(int);

char *ttyname(int fd)
{
    return isatty(fd) ? "/dev/pts/1" : NULL;
}

int tcgetattr(int fd, struct termios *settings)
{
    if (!isatty(fd))
        return -1;
    __builtin_memset(settings, 0, sizeof *settings);
    settings->c_lflag = ISIG | ICANON | ECHO;
    return 0;
}

int tcsetattr(int fd, int when, const struct termios *settings)
{
    return isatty(fd) ? 0 : -1;
}

static int set_nonblocking(int fd, int on)
{
    int flags = fcntl(fd, F_GETFL);

    return flags < 0 ? -1 : fcntl(fd, F_SETFL, on ? flags | O_NONBLOCK : flags & ~O_NONBLOCK);
}

int ioctl(int fd, int request, ...)
{
    static const struct winsize window = { 24, 80 };
    va_list args;
    void *arg;

    va_start(args, request);
    arg = va_arg(args, void *);
    va_end(args);
    if (request == (int)FIONBIO)
        return set_nonblocking(fd, *(int *)arg);
    if (request == FIONREAD)
        return (*(int *)arg = __result(__nread(fd))) < 0 ? -1 : 0;
    if (request != TIOCGWINSZ || !isatty(fd))
        return __result(-ENOTTY);
    *(struct winsize *)arg = window;
    return 0;
}
