/* Wide strings. */
#include <wchar.h>

size_t wcslen(const wchar_t *s)
{
    size_t n = 0;

    while (s[n] != 0)
        n++;
    return n;
}

int wcscmp(const wchar_t *a, const wchar_t *b)
{
    for (; *a == *b && *a != 0; a++)
        b++;
    return (*a > *b) - (*a < *b);
}

wchar_t *wcscpy(wchar_t *to, const wchar_t *from)
{
    __builtin_memmove(to, from, (wcslen(from) + 1) * sizeof *from);
    return to;
}
