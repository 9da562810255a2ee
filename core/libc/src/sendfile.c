/* sendfile, by read and write. illumos copies inside the kernel. */
#include <sys/libc_impl.h>
#include <sys/param.h>
#include <sys/sendfile.h>
#include <unistd.h>

ssize_t sendfile(int to, int from, off_t *offset, size_t wanted)
{
    char buf[8192];
    size_t sent = 0;

    while (sent < wanted) {
        size_t size = MIN(wanted - sent, sizeof buf), written;
        ssize_t n = offset != NULL ? pread(from, buf, size, *offset) : read(from, buf, size);

        if (n <= 0)
            return sent > 0 ? (ssize_t)sent : n;
        sent += written = __write_all(to, buf, n);
        if (offset != NULL)
            *offset += written;
        if (written < n)
            return sent > 0 ? (ssize_t)sent : -1;
    }
    return sent;
}
