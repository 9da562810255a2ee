/* The model's own calls on its pool of ZFS. */
#include <fdscope/zfs.h>
#include <stddef.h>
#include <sys/syscall_impl.h>

#undef zfs_set

long __zfs_set(const char *, const char *, long);
long __zfs_snapshot(const char *);
long __zfs_destroy(const char *);
long __zfs_rollback(const char *);
long __drop_caches(void);
long __crash(void);
long __corrupt(int, int, long);

int zfs_set(const char *name, long value)
{
    return __result(__zfs_set(name, NULL, value));
}

int zfs_set_word(const char *name, const char *word)
{
    return __result(__zfs_set(name, word ? word : "", 0));
}

int zfs_snapshot(const char *name)
{
    return __result(__zfs_snapshot(name));
}

int zfs_destroy(const char *name)
{
    return __result(__zfs_destroy(name));
}

int zfs_rollback(const char *name)
{
    return __result(__zfs_rollback(name));
}

int drop_caches(void)
{
    return __result(__drop_caches());
}

int crash(void)
{
    return __result(__crash());
}

int corrupt(int fd, int level, long blkid)
{
    return __result(__corrupt(fd, level, blkid));
}
