/* Asynchronous I/O. A request on a file is done before its caller makes another call. */
#include <aio.h>
#include <sys/syscall_impl.h>

long __aio_read(aiocb_t *, int starts);
long __aio_write(aiocb_t *, int starts);
long __aio_error(const aiocb_t *);
long __aio_return(aiocb_t *);

static aiocb_t *prepared(aiocb_t *cb, int opcode)
{
    /* A cleared aiocb asks for no notice either. */
    if (cb->aio_sigevent.sigev_notify > SIGEV_NONE)
        __port_of(&cb->aio_sigevent);
    cb->aio_lio_opcode = opcode;
    return cb;
}

int aio_read(aiocb_t *cb)
{
    return __result(__aio_read(prepared(cb, LIO_READ), 1));
}

int aio_write(aiocb_t *cb)
{
    return __result(__aio_write(prepared(cb, LIO_WRITE), 1));
}

int aio_error(const aiocb_t *cb)
{
    return -__aio_error(cb);
}

ssize_t aio_return(aiocb_t *cb)
{
    return __result(__aio_return(cb));
}

int aio_suspend(const aiocb_t *const *list, int n, const struct timespec *timeout)
{
    for (int i = 0; i < n; i++)
        if (list[i] != NULL && aio_error(list[i]) != EINPROGRESS)
            return 0;
    return __result(-EAGAIN);
}
