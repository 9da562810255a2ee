/* Asynchronous I/O on files. A request reports to a port, or to nobody. */
#ifndef _AIO_H
#define _AIO_H
#include <fcntl.h>
#include <signal.h>

#pragma constants LIST_OPERATIONS

typedef struct aiocb {
    int aio_fildes;
    volatile void *aio_buf;
    size_t aio_nbytes;
    off_t aio_offset;
    int aio_reqprio;
    struct sigevent aio_sigevent;
    int aio_lio_opcode;
} aiocb_t;

int aio_read(aiocb_t *);
int aio_write(aiocb_t *);
int aio_error(const aiocb_t *);
ssize_t aio_return(aiocb_t *);
int aio_suspend(const aiocb_t *const *, int, const struct timespec *);
#endif
