/* The heap. The machine keeps each block as an object of its own, to check every access. */
#include <errno.h>
#include <stdlib.h>

static void *or_enomem(void *p)
{
    if (p == NULL)
        errno = ENOMEM;
    return p;
}

static int overflows(size_t count, size_t size)
{
    return size != 0 && count > (size_t)-1 / size;
}

void *malloc(size_t size)
{
    return or_enomem(__builtin_malloc(size));
}

void *calloc(size_t count, size_t size)
{
    /* New blocks are already zero. */
    return or_enomem(overflows(count, size) ? NULL : __builtin_malloc(count * size));
}

void *realloc(void *p, size_t size)
{
    if (p == NULL)
        return malloc(size);
    if (size == 0) {
        __builtin_free(p);
        return NULL;
    }
    return or_enomem(__builtin_realloc(p, size));
}

void *reallocarray(void *p, size_t count, size_t size)
{
    return overflows(count, size) ? or_enomem(NULL) : realloc(p, count * size);
}

/* Each object begins at offset 0, which suits any alignment. */
void *aligned_alloc(size_t alignment, size_t size)
{
    return malloc(size);
}

int posix_memalign(void **result, size_t alignment, size_t size)
{
    if (alignment < sizeof(void *) || (alignment & (alignment - 1)) != 0)
        return EINVAL;
    *result = __builtin_malloc(size);
    return *result == NULL ? ENOMEM : 0;
}

void free(void *p)
{
    if (p != NULL)
        __builtin_free(p);
}
