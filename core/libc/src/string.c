/* Measuring, copying and comparing strings. */
#include <string.h>

size_t strlen(const char *s) { return __builtin_strlen(s); }
int strcmp(const char *a, const char *b) { return __builtin_strcmp(a, b); }
int strcoll(const char *a, const char *b) { return __builtin_strcmp(a, b); }
size_t strxfrm(char *to, const char *from, size_t size) { return strlcpy(to, from, size); }

size_t strnlen(const char *s, size_t limit)
{
    size_t n = 0;

    while (n < limit && s[n] != '\0')
        n++;
    return n;
}

int strncmp(const char *a, const char *b, size_t n)
{
    for (size_t i = 0; i < n; i++)
        if (a[i] != b[i] || a[i] == '\0')
            return (unsigned char)a[i] - (unsigned char)b[i];
    return 0;
}

/* Copies n bytes and a terminator, and returns where the terminator is. */
static char *copy(char *to, const char *from, size_t n)
{
    __builtin_memmove(to, from, n);
    to[n] = '\0';
    return to + n;
}

char *stpcpy(char *to, const char *from)
{
    return copy(to, from, __builtin_strlen(from));
}

char *strcpy(char *to, const char *from)
{
    __builtin_memmove(to, from, __builtin_strlen(from) + 1);
    return to;
}

char *stpncpy(char *to, const char *from, size_t size)
{
    size_t n = strnlen(from, size);

    __builtin_memmove(to, from, n);
    __builtin_memset(to + n, 0, size - n);
    return to + n;
}

char *strncpy(char *to, const char *from, size_t size)
{
    stpncpy(to, from, size);
    return to;
}

char *strcat(char *to, const char *from)
{
    strcpy(to + __builtin_strlen(to), from);
    return to;
}

char *strncat(char *to, const char *from, size_t limit)
{
    copy(to + __builtin_strlen(to), from, strnlen(from, limit));
    return to;
}

size_t strlcpy(char *to, const char *from, size_t size)
{
    size_t n = __builtin_strlen(from);

    if (size > 0)
        copy(to, from, n < size ? n : size - 1);
    return n;
}

size_t strlcat(char *to, const char *from, size_t size)
{
    size_t n = strnlen(to, size);

    return n + strlcpy(to + n, from, size - n);
}

static char *duplicate(const char *s, size_t n)
{
    char *p = __builtin_malloc(n + 1);

    if (p != NULL)
        copy(p, s, n);
    return p;
}

char *strdup(const char *s) { return duplicate(s, __builtin_strlen(s)); }
char *strndup(const char *s, size_t limit) { return duplicate(s, strnlen(s, limit)); }
