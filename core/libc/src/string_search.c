/* Searching strings, and cutting them into tokens. */
#include <string.h>

char *strchr(const char *s, int c)
{
    return __builtin_memchr(s, c, __builtin_strlen(s) + 1);
}

char *strchrnul(const char *s, int c)
{
    char *found = strchr(s, c);

    return found != NULL ? found : strchr(s, '\0');
}

char *strrchr(const char *s, int c)
{
    for (long i = __builtin_strlen(s); i >= 0; i--)
        if (s[i] == (char)c)
            return (char *)s + i;
    return NULL;
}

char *strstr(const char *s, const char *wanted)
{
    long n = __builtin_strlen(wanted), last = (long)__builtin_strlen(s) - n;

    for (long i = 0; i <= last; i++)
        if (__builtin_memcmp(s + i, wanted, n) == 0)
            return (char *)s + i;
    return NULL;
}

/* The length of the start of s whose bytes are all inside the set, or all outside it. */
static size_t span(const char *s, const char *set, int inside)
{
    size_t size = __builtin_strlen(set), n = 0;

    while (s[n] != '\0' && (__builtin_memchr(set, s[n], size) != NULL) == inside)
        n++;
    return n;
}

size_t strspn(const char *s, const char *set) { return span(s, set, 1); }
size_t strcspn(const char *s, const char *set) { return span(s, set, 0); }

char *strpbrk(const char *s, const char *set)
{
    s += strcspn(s, set);
    return *s != '\0' ? (char *)s : NULL;
}

char *strsep(char **rest, const char *separators)
{
    char *token = *rest;

    if (token != NULL && (*rest = strpbrk(token, separators)) != NULL)
        *(*rest)++ = '\0';
    return token;
}

char *strtok_r(char *s, const char *separators, char **rest)
{
    if (s == NULL && (s = *rest) == NULL)
        return NULL;
    *rest = s + strspn(s, separators);
    return **rest == '\0' ? NULL : strsep(rest, separators);
}

char *strtok(char *s, const char *separators)
{
    static char *rest;

    return strtok_r(s, separators, &rest);
}
