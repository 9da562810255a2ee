/* Reading directories, some entries at a time. */
#include <dirent.h>
#include <fcntl.h>
#include <sys/syscall_impl.h>
#include <unistd.h>

long __getdents(int, struct dirent *, size_t);

struct __DIR {
    int fd;
    int next, count;
    /* Where the entry after the latest one that was given out is. */
    long place;
    struct dirent entries[32];
};

int getdents(int fd, struct dirent *entries, size_t n)
{
    return __result(__getdents(fd, entries, n));
}

DIR *fdopendir(int fd)
{
    DIR *dir = __builtin_malloc(sizeof *dir);

    if (dir == NULL) {
        errno = ENOMEM;
        return NULL;
    }
    dir->fd = fd;
    dir->next = dir->count = dir->place = 0;
    return dir;
}

DIR *opendir(const char *path)
{
    int fd = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    DIR *dir = fd < 0 ? NULL : fdopendir(fd);

    if (dir == NULL && fd >= 0)
        close(fd);
    return dir;
}

struct dirent *readdir(DIR *dir)
{
    if (dir->next == dir->count) {
        int n = getdents(dir->fd, dir->entries, sizeof dir->entries);

        if (n <= 0)
            return NULL;
        dir->next = 0;
        dir->count = n / sizeof(struct dirent);
    }
    dir->place = dir->entries[dir->next].d_off;
    return &dir->entries[dir->next++];
}

long telldir(DIR *dir)
{
    return dir->place;
}

void seekdir(DIR *dir, long place)
{
    dir->place = lseek(dir->fd, place, SEEK_SET);
    dir->next = dir->count = 0;
}

void rewinddir(DIR *dir)
{
    seekdir(dir, 0);
}

int dirfd(DIR *dir)
{
    return dir->fd;
}

int closedir(DIR *dir)
{
    int fd = dir->fd;

    __builtin_free(dir);
    return close(fd);
}
