/* The end of a process, with no flushing. */
#include <sys/syscall_impl.h>
#include <unistd.h>

long __exit(int);

void _exit(int status)
{
    __exit(status);
}
