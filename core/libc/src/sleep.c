/* Sleeping for seconds and microseconds. */
#include <sys/time.h>
#include <unistd.h>

unsigned sleep(unsigned seconds)
{
    struct timespec wanted = { seconds, 0 }, left = { 0, 0 };

    if (nanosleep(&wanted, &left) == 0)
        return 0;
    return left.tv_sec + (left.tv_nsec >= 500000000);
}

int usleep(useconds_t microseconds)
{
    struct timespec wanted = { microseconds / 1000000, microseconds % 1000000 * 1000L };

    return nanosleep(&wanted, NULL);
}
