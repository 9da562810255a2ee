/*
 * The log is closed, but its number is remembered. The next open gets that number, so a message
 * for the log is written to the accounts. It fails only because they are open for reading.
 *
 * finding: use-after-close
 */
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

static int log_fd = -1;

static void log_message(const char *text)
{
    if (log_fd != -1)
        write(log_fd, text, strlen(text));
}

static void close_log(void)
{
    close(log_fd);
#ifdef FIXED
    log_fd = -1;
#endif
}

int main(void)
{
    char text[64];

    log_fd = open("log", O_WRONLY | O_CREAT | O_APPEND, 0644);
    log_message("starting\n");
    close_log();

    int accounts = open("accounts", O_RDONLY | O_CREAT, 0644);
    log_message("reading the accounts\n");
    read(accounts, text, sizeof text);
    close(accounts);
    return 0;
}
