/*
 * A command starts a service in the background and exits. The service inherits standard output,
 * so whoever collects the command's output never sees end of file.
 *
 * finding: hang
 */
#include <fcntl.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

enum { READ_END, WRITE_END };

static void command(int stop[2])
{
    char byte;

    if (fork() == 0) {              /* the service */
#ifdef FIXED
        int null = open("/dev/null", O_WRONLY);
        dup2(null, STDOUT_FILENO);
        close(null);
#endif
        close(stop[WRITE_END]);
        read(stop[READ_END], &byte, 1);
        _exit(0);
    }
    write(STDOUT_FILENO, "started\n", 8);
    _exit(0);
}

int main(void)
{
    int output[2], stop[2];
    char text[16];

    pipe(output);
    pipe(stop);                     /* the service runs until this is closed */
    if (fork() == 0) {
        dup2(output[WRITE_END], STDOUT_FILENO);
        close(output[READ_END]);
        close(output[WRITE_END]);
        command(stop);
    }
    close(output[WRITE_END]);
    close(stop[READ_END]);
    while (read(output[READ_END], text, sizeof text) > 0)
        continue;
    wait(NULL);
    close(stop[WRITE_END]);
    return 0;
}
