/* Wide strings: the types, and no input or output. */
#ifndef _WCHAR_H
#define _WCHAR_H
#include <stddef.h>

typedef int wint_t;
#define WEOF (-1)

size_t wcslen(const wchar_t *);
int wcscmp(const wchar_t *, const wchar_t *);
wchar_t *wcscpy(wchar_t *, const wchar_t *);
#endif
