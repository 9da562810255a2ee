/*
 * A daemon closes 0, 1 and 2 and puts nothing in their place. Its two data files take 0 and 1,
 * and printf writes into the second.
 *
 * finding: standard-slot
 */
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

int main(void)
{
    char text[64];

    for (int fd = 0; fd <= 2; fd++)
        close(fd);
#ifdef FIXED
    open("/dev/null", O_RDWR);
    dup(0);
    dup(0);
#endif

    int queue = open("queue.db", O_RDWR | O_CREAT, 0644);
    int state = open("state.db", O_RDWR | O_CREAT, 0644);
    read(queue, text, sizeof text);
    write(state, "jobs=0\n", 7);
    printf("daemon ready\n");
    fflush(stdout);
    close(queue);
    close(state);
    return 0;
}
