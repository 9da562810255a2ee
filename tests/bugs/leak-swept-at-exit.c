/*
 * Each message opens the log again. A loop at exit closes everything, which hides the leak from
 * tools that only look at the end, but the pile grows for as long as the program runs.
 *
 * finding: leak
 */
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

static void log_message(const char *text)
{
    int fd = open("log", O_WRONLY | O_CREAT | O_APPEND, 0644);

    write(fd, text, strlen(text));
#ifdef FIXED
    close(fd);
#endif
}

int main(void)
{
    for (int i = 0; i < 40; i++)
        log_message("still here\n");
    for (int fd = 3; fd < 64; fd++)
        close(fd);
    return 0;
}
