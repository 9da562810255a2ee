/*
 * Each request opens the settings and never closes them. The table fills up, and open fails
 * with EMFILE.
 *
 * finding: leak
 */
#include <fcntl.h>
#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

static int serve_request(void)
{
    char text[64];
    int fd = open("settings", O_RDONLY | O_CREAT, 0644);

    if (fd == -1)
        return -1;
    read(fd, text, sizeof text);
#ifdef FIXED
    close(fd);
#endif
    return 0;
}

int main(void)
{
    struct rlimit small = { 12, 12 };

    setrlimit(RLIMIT_NOFILE, &small);
    for (int i = 0; i < 30; i++) {
        if (serve_request() == -1) {
            perror("settings");
            return 1;
        }
    }
    return 0;
}
