/* Limits, and what the system says of itself. */
#include <sys/param.h>
#include <sys/resource.h>
#include <sys/syscall_impl.h>
#include <sys/times.h>
#include <sys/utsname.h>
#include <unistd.h>

long __setrlimit(int, rlim_t);
long __getrlimit(int, struct rlimit *);

int getrlimit(int resource, struct rlimit *limits)
{
    if (resource == RLIMIT_NOFILE || resource < 0 || resource > RLIMIT_AS)
        return __result(__getrlimit(resource, limits));
    limits->rlim_cur = limits->rlim_max =
        resource == RLIMIT_CORE ? 0 : resource == RLIMIT_STACK ? 8 << 20 : RLIM_INFINITY;
    return 0;
}

int setrlimit(int resource, const struct rlimit *limits)
{
    /* No core is ever dumped. */
    if (resource == RLIMIT_CORE)
        return 0;
    return __result(__setrlimit(resource, limits->rlim_cur));
}

int getrusage(int who, struct rusage *usage)
{
    __builtin_memset(usage, 0, sizeof *usage);
    return 0;
}

clock_t times(struct tms *used)
{
    __builtin_memset(used, 0, sizeof *used);
    return gethrtime() / (NANOSEC / 100);
}

int getdtablesize(void)
{
    struct rlimit limits;

    getrlimit(RLIMIT_NOFILE, &limits);
    return limits.rlim_cur;
}

int getpagesize(void)
{
    return 4096;
}

long sysconf(int name)
{
    switch (name) {
    case _SC_ARG_MAX:
        return 2096640;
    case _SC_CHILD_MAX:
        return 256;
    case _SC_CLK_TCK:
        return 100;
    case _SC_OPEN_MAX:
        return getdtablesize();
    case _SC_PAGESIZE:
        return getpagesize();
    case _SC_NPROCESSORS_CONF:
    case _SC_NPROCESSORS_ONLN:
        return 1;
    default:
        return __result(-EINVAL);
    }
}

long fpathconf(int fd, int name)
{
    switch (name) {
    case _PC_NAME_MAX:
        return MAXNAMELEN - 1;
    case _PC_PATH_MAX:
        return MAXPATHLEN;
    case _PC_PIPE_BUF:
        return 5120;
    default:
        return __result(-EINVAL);
    }
}

long pathconf(const char *path, int name)
{
    return fpathconf(-1, name);
}

int gethostname(char *name, size_t n)
{
    static const char own[] = "localhost";

    __builtin_memmove(name, own, MIN(n, sizeof own));
    return 0;
}

int uname(struct utsname *name)
{
    static const struct utsname own = { "SunOS", "localhost", "5.11", "fdscope", "i86pc" };

    *name = own;
    return 0;
}
