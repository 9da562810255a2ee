/* Opening files, and the flags and locks of those that are open. */
#ifndef _FCNTL_H
#define _FCNTL_H
#include <sys/stat.h>

#pragma constants ACCESS_MODES
#pragma constants OPEN_FLAGS
#pragma constants FCNTL_COMMANDS
#pragma constants SLOT_FLAGS
#pragma constants AT_FLAGS
#pragma constants LOCK_COMMANDS
#pragma constants LOCK_TYPES
#ifndef SEEK_SET
#pragma constants SEEK_ORIGINS
#endif

typedef struct flock {
    short l_type, l_whence;
    off_t l_start, l_len;
    int l_sysid;
    pid_t l_pid;
} flock_t;

int open(const char *, int, ...);
int openat(int, const char *, int, ...);
int creat(const char *, mode_t);
int fcntl(int, int, ...);

/* Every offset has 64 bits already. */
#define open64 open
#define openat64 openat
#define creat64 creat
#endif
