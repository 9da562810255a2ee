/* Message queues. */
#include <mqueue.h>
#include <sys/syscall_impl.h>

long __mq_open(const char *, int);
long __mq_count(mqd_t);
long __mq_notify(mqd_t, void *);
long __mq_receive(mqd_t, char *, size_t, unsigned *);
long __mq_close(mqd_t);
long __mq_unlink(const char *);
long __mq_send(mqd_t, const char *, size_t, unsigned);

#define MAX_MESSAGES 128
#define MESSAGE_SIZE 1024

mqd_t mq_open(const char *name, int flags, ...)
{
    return (mqd_t)__result(__mq_open(name, flags));
}

int mq_close(mqd_t queue)
{
    return __result(__mq_close(queue));
}

int mq_unlink(const char *name)
{
    return __result(__mq_unlink(name));
}

int mq_getattr(mqd_t queue, struct mq_attr *attr)
{
    struct mq_attr now = { 0, MAX_MESSAGES, MESSAGE_SIZE, __mq_count(queue) };

    if (now.mq_curmsgs < 0)
        return __result(now.mq_curmsgs);
    *attr = now;
    return 0;
}

int mq_notify(mqd_t queue, const struct sigevent *event)
{
    return __result(__mq_notify(queue, event == NULL ? NULL : __port_of(event)));
}

int mq_send(mqd_t queue, const char *message, size_t n, unsigned priority)
{
    long r;

    while (__restarts(r = __mq_send(queue, message, n, priority)))
        continue;
    return __result(r);
}

/* The program may have asked for smaller messages, so its buffer is taken to be large enough. */
ssize_t mq_receive(mqd_t queue, char *buf, size_t n, unsigned *priority)
{
    long r;

    while (__restarts(r = __mq_receive(queue, buf, n < MESSAGE_SIZE ? MESSAGE_SIZE : n, priority)))
        continue;
    return __result(r);
}
