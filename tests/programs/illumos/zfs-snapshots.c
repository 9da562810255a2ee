/* Snapshots, settings and damage. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fdscope/zfs.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define TRY(call) printf("%s: %s\n", #call, (call) < 0 ? strerror(errno) : "ok")

int main(void)
{
    const char *word = "never";
    char text[4] = "";
    int fd = open("f", O_RDWR | O_CREAT, 0644);
    DIR *old;

    TRY(zfs_set("recordsize", 512));
    TRY(zfs_set("recordsize", 0));
    TRY(zfs_set("sync", word));
    write(fd, "old", 3);
    TRY(zfs_snapshot("s"));
    TRY(zfs_snapshot("s"));
    pwrite(fd, "new", 3, 0);
    TRY(zfs_rollback("s"));
    pread(fd, text, 3, 0);
    puts(text);
    TRY(access("/.zfs/snapshot/s/tmp", W_OK));

    old = opendir("/.zfs/snapshot/s/tmp");
    TRY(zfs_destroy("s"));
    errno = 0;
    TRY(readdir(old) ? 0 : -1);

    TRY(corrupt(fd, 0, 0));
    TRY(drop_caches());
    TRY(pread(fd, text, 3, 0));
    TRY(pwrite(fd, "x", 1, 0));
    return 0;
}
