/* A mapping is a block of the heap, which is filled from its file once. */
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/syscall_impl.h>
#include <unistd.h>

#define PAGE 4096

static int fill(char *pages, size_t size, int fd, off_t offset)
{
    struct stat st;

    if (fstat(fd, &st) < 0)
        return -1;
    if (!S_ISREG(st.st_mode) && !S_ISCHR(st.st_mode))
        return __result(-ENODEV);
    /* The descriptor is open, so this fails only if it is not for reading. */
    return pread(fd, pages, size, offset) < 0 ? __result(-EACCES) : 0;
}

void *mmap(void *hint, size_t length, int protection, int flags, int fd, off_t offset)
{
    size_t size = (length + PAGE - 1) / PAGE * PAGE;
    int kind = flags & (MAP_SHARED | MAP_PRIVATE);
    char *pages;

    if (kind == MAP_SHARED && (protection & PROT_WRITE))
        __builtin_fault("the model has no shared memory, so `mmap` cannot write with `MAP_SHARED`");
    if (flags & MAP_FIXED)
        __builtin_fault("the model chooses every address, so `mmap` has no `MAP_FIXED`");
    if (length == 0 || offset % PAGE != 0 || (kind != MAP_SHARED && kind != MAP_PRIVATE))
        return (void *)__result(-EINVAL);
    if (size < length || (pages = __builtin_malloc(size)) == NULL)
        return (void *)__result(-ENOMEM);
    __builtin_memset(pages, 0, size);
    if ((flags & MAP_ANON) || fill(pages, size, fd, offset) == 0)
        return pages;
    __builtin_free(pages);
    return MAP_FAILED;
}

/* A mapping can only go as a whole. */
int munmap(void *pages, size_t length)
{
    if (length == 0)
        return __result(-EINVAL);
    __builtin_free(pages);
    return 0;
}
