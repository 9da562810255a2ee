/* What every wrapper does with the result of its trap. */
#include <sys/syscall_impl.h>

long __result(long r)
{
    if (r >= 0)
        return r;
    errno = -r;
    return -1;
}

/* Whether to make the call again. The handler that ended it has run by now. */
int __restarts(long r)
{
    return r == -EINTR && !THREAD->interrupted;
}

void (*__cancel_hook)(void);

void __enter_cancelable(void)
{
    THREAD->cancelable = 1;
    if (__cancel_hook != NULL)
        __cancel_hook();
}

long __leave_cancelable(long r)
{
    THREAD->cancelable = 0;
    return r;
}
