/*
 * Cancellation. A thread ends itself, at the next call that may wait. If it is in one already,
 * it is fetched out: from the kernel by SIGCANCEL, as on illumos, and from libc by a wakeup.
 */
#include <sys/libc_impl.h>
#include <sys/lwp.h>
#include <sys/thread_impl.h>

static void end_if_cancelled(void)
{
    struct thread *t = __current_thread();
    FILE *f;

    if (!t->cancel_pending || t->cancel_state == PTHREAD_CANCEL_DISABLE)
        return;

    /* Not while it writes a stream's buffer, part of which might then be written twice. */
    for (f = __streams; f != NULL; f = f->next)
        if (f->__owner == t->id && (f->__flags & STREAM_IN_WRITE))
            return;
    for (f = __streams; f != NULL; f = f->next)
        while (f->__owner == t->id)
            __stream_locker(f, 0);
    pthread_exit(PTHREAD_CANCELED);
}

static int needs_signal(struct thread *t)
{
    return t->cancel_state == PTHREAD_CANCEL_ENABLE && t->state != NULL &&
        (t->state->cancelable || t->cancel_type == PTHREAD_CANCEL_ASYNCHRONOUS);
}

static void on_sigcancel(int sig)
{
    if (needs_signal(__current_thread()))
        end_if_cancelled();
}

int pthread_cancel(pthread_t id)
{
    struct thread *t;

    if (__cancel_hook == NULL)
        signal(SIGCANCEL, on_sigcancel);
    __cancel_hook = end_if_cancelled;
    __switch_point("pthread_cancel");
    if (id == 0 || (t = __find_thread(id)) == NULL)
        return ESRCH;
    t->cancel_pending = 1;
    if (t->cancel_channel != NULL)
        __wake_thread(t->cancel_channel, id);
    else if (needs_signal(t))
        _lwp_kill(id, SIGCANCEL);
    return 0;
}

void pthread_testcancel(void)
{
    __switch_point("pthread_testcancel");
    end_if_cancelled();
}

static int change(int *setting, int value, int *old)
{
    if (old != NULL)
        *old = *setting;
    *setting = value;
    if (__current_thread()->cancel_type == PTHREAD_CANCEL_ASYNCHRONOUS)
        end_if_cancelled();
    return 0;
}

int pthread_setcancelstate(int state, int *old)
{
    __switch_point("pthread_setcancelstate");
    if (state != PTHREAD_CANCEL_ENABLE && state != PTHREAD_CANCEL_DISABLE)
        return EINVAL;
    return change(&__current_thread()->cancel_state, state, old);
}

int pthread_setcanceltype(int type, int *old)
{
    __switch_point("pthread_setcanceltype");
    if (type != PTHREAD_CANCEL_DEFERRED && type != PTHREAD_CANCEL_ASYNCHRONOUS)
        return EINVAL;
    return change(&__current_thread()->cancel_type, type, old);
}
