/*
 * The main thread closes a descriptor twice. In between, another thread opens a file and gets
 * the same number, so the second close takes that file away. The semaphores force an order that
 * is otherwise rare.
 *
 * finding: double-close
 */
#include <fcntl.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <unistd.h>

static sem_t opened, cleaned_up;

static void *save_results(void *unused)
{
    int fd = open("results", O_WRONLY | O_CREAT, 0644);

    sem_post(&opened);
    sem_wait(&cleaned_up);
    if (write(fd, "42\n", 3) == -1)
        perror("results");
    else
        close(fd);
    return unused;
}

int main(void)
{
    char text[16];
    pthread_t saver;

    sem_init(&opened, 0, 0);
    sem_init(&cleaned_up, 0, 0);

    int input = open("input", O_RDONLY | O_CREAT, 0644);
    read(input, text, sizeof text);
    close(input);
#ifdef FIXED
    input = -1;
#endif

    pthread_create(&saver, NULL, save_results, NULL);
    sem_wait(&opened);
    if (input != -1)
        close(input);
    sem_post(&cleaned_up);
    pthread_join(saver, NULL);
    return 0;
}
