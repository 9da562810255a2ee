/* Reading into and writing from several buffers. */
#ifndef _SYS_UIO_H
#define _SYS_UIO_H
#include <sys/types.h>

typedef struct iovec { void *iov_base; size_t iov_len; } iovec_t;

ssize_t readv(int, const struct iovec *, int);
ssize_t writev(int, const struct iovec *, int);
#endif
