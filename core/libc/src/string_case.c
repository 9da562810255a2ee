/* Comparing strings without regard to case. */
#include <ctype.h>
#include <string.h>

int strncasecmp(const char *a, const char *b, size_t n)
{
    for (size_t i = 0; i < n; i++) {
        int difference = tolower((unsigned char)a[i]) - tolower((unsigned char)b[i]);

        if (difference != 0 || a[i] == '\0')
            return difference;
    }
    return 0;
}

int strcasecmp(const char *a, const char *b)
{
    return strncasecmp(a, b, (size_t)-1);
}

char *strcasestr(const char *s, const char *wanted)
{
    size_t n = __builtin_strlen(wanted);

    for (; strncasecmp(s, wanted, n) != 0; s++)
        if (*s == '\0')
            return NULL;
    return (char *)s;
}
