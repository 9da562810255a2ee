/* Blocks of memory. */
#include <string.h>

void *memmove(void *to, const void *from, size_t n)
{
    __builtin_memmove(to, from, n);
    return to;
}

void *memcpy(void *to, const void *from, size_t n)
{
    __builtin_memmove(to, from, n);
    return to;
}

void *memset(void *p, int c, size_t n)
{
    __builtin_memset(p, c, n);
    return p;
}

int memcmp(const void *a, const void *b, size_t n) { return __builtin_memcmp(a, b, n); }
void *memchr(const void *p, int c, size_t n) { return __builtin_memchr(p, c, n); }
int bcmp(const void *a, const void *b, size_t n) { return __builtin_memcmp(a, b, n); }
void bcopy(const void *from, void *to, size_t n) { __builtin_memmove(to, from, n); }
void bzero(void *p, size_t n) { __builtin_memset(p, 0, n); }
void explicit_bzero(void *p, size_t n) { __builtin_memset(p, 0, n); }

void *memrchr(const void *p, int c, size_t n)
{
    while (n-- > 0)
        if (((const char *)p)[n] == (char)c)
            return (char *)p + n;
    return NULL;
}

void *memccpy(void *to, const void *from, int c, size_t n)
{
    for (size_t i = 0; i < n; i++)
        if ((((char *)to)[i] = ((const char *)from)[i]) == (char)c)
            return (char *)to + i + 1;
    return NULL;
}

void *memmem(const void *p, size_t size, const void *wanted, size_t n)
{
    for (size_t i = 0; i + n <= size; i++)
        if (__builtin_memcmp((const char *)p + i, wanted, n) == 0)
            return (char *)p + i;
    return NULL;
}
