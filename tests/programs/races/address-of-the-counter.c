/* Each thread is given the address of i, and reads it whenever it comes to run. */
#include <pthread.h>
#include <unistd.h>

static void *say(void *counter)
{
    char digit = '0' + *(int *)counter;

    write(1, &digit, 1);
    return NULL;
}

int main(void)
{
    pthread_t t[2];
    int i;

    for (i = 0; i < 2; i++)
        pthread_create(&t[i], NULL, say, &i);
    pthread_join(t[0], NULL);
    pthread_join(t[1], NULL);
    return 0;
}
