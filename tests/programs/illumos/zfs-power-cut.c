/* What was committed outlasts a power cut, and so does the caller's memory. */
#include <errno.h>
#include <fcntl.h>
#include <fdscope/zfs.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static int save(const char *path)
{
    int fd = open(path, O_WRONLY | O_CREAT, 0644);

    write(fd, path, strlen(path));
    return fd;
}

static void show(const char *path)
{
    char text[32] = "";
    int fd = open(path, O_RDONLY);

    if (fd < 0 || read(fd, text, sizeof text) < 0)
        printf("%s: %s\n", path, strerror(errno));
    else
        printf("%s has \"%s\"\n", path, text);
    close(fd);
}

int main(void)
{
    int fd;

    save("synced");
    sync();
    save("named");
    fsync(save("fsynced"));
    fdatasync(save("datasynced"));
    fd = save("lost");
    printf("buffered before the cut\n");
    close(1);
    if (fork() == 0)
        pause();
    crash();

    printf("%d is %s, and the next is %d\n", fd, close(fd) ? "closed" : "open", dup(0));
    show("synced");
    show("named");
    show("fsynced");
    show("datasynced");
    show("lost");

    zfs_set("sync", "always");
    save("always");
    crash();
    show("always");
    return 0;
}
