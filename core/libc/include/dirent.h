/* Reading directories. Linux has d_type, and illumos does not. */
#ifndef _DIRENT_H
#define _DIRENT_H
#include <sys/types.h>

typedef struct dirent {
    ino_t d_ino;
    off_t d_off;
    unsigned short d_reclen;
    unsigned char d_type;
    char d_name[256];
} dirent_t;
typedef struct __DIR DIR;

#define DT_UNKNOWN 0
#define DT_FIFO 1
#define DT_CHR 2
#define DT_DIR 4
#define DT_BLK 6
#define DT_REG 8
#define DT_LNK 10
#define DT_SOCK 12

int getdents(int, struct dirent *, size_t);
DIR *opendir(const char *);
DIR *fdopendir(int);
struct dirent *readdir(DIR *);
long telldir(DIR *);
void seekdir(DIR *, long);
void rewinddir(DIR *);
int dirfd(DIR *);
int closedir(DIR *);
int alphasort(const struct dirent **, const struct dirent **);
int scandir(const char *, struct dirent ***, int (*)(const struct dirent *),
            int (*)(const struct dirent **, const struct dirent **));
#endif
