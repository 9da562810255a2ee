/* The model's own calls on its pool of ZFS. Each returns 0, or -1 with errno set. */
#ifndef _FDSCOPE_ZFS_H
#define _FDSCOPE_ZFS_H

int zfs_set(const char *name, long value);
int zfs_set_word(const char *name, const char *word);
int zfs_snapshot(const char *name);
int zfs_destroy(const char *name);
int zfs_rollback(const char *name);
int drop_caches(void);
/* Only the caller goes on, with its memory, and with descriptors 0 to 2 as at the start. */
int crash(void);
int corrupt(int fd, int level, long blkid);

/* As in a scenario, the value may be a word: zfs_set("sync", "always"). */
#define zfs_set(name, value) \
    _Generic((value), char *: zfs_set_word, const char *: zfs_set_word, default: zfs_set)(name, value)
#endif
