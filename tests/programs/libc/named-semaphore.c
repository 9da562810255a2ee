/* Two processes take turns by two semaphores with names. */
#include <errno.h>
#include <fcntl.h>
#include <semaphore.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

int main(void)
{
    sem_t *ping = sem_open("/turns-ping", O_CREAT | O_EXCL, 0600, 1);
    sem_t *pong = sem_open("/turns-pong", O_CREAT | O_EXCL, 0600, 0);
    int is_child, value;

    if (sem_open("/turns-ping", O_CREAT | O_EXCL, 0600, 1) == SEM_FAILED && errno == EEXIST)
        dprintf(1, "exists\n");
    sem_unlink("/turns-ping");
    sem_unlink("/turns-pong");
    is_child = fork() == 0;
    for (int i = 0; i < 2; i++) {
        sem_wait(is_child ? pong : ping);
        dprintf(1, "%s\n", is_child ? "pong" : "ping");
        sem_post(is_child ? ping : pong);
    }
    if (is_child)
        return 0;
    wait(NULL);
    sem_getvalue(ping, &value);
    dprintf(1, "%d %d\n", value, sem_trywait(pong) < 0 && errno == EAGAIN);
    return sem_close(ping) + sem_close(pong);
}
