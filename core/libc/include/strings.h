/* The string functions that came from BSD. */
#ifndef _STRINGS_H
#define _STRINGS_H
#include <stddef.h>

int strcasecmp(const char *, const char *);
int strncasecmp(const char *, const char *, size_t);
void bzero(void *, size_t);
void explicit_bzero(void *, size_t);
void bcopy(const void *, void *, size_t);
int bcmp(const void *, const void *, size_t);
int ffs(int);

/* Macros with arguments, which leave `index` free as the name of a variable. */
char *strchr(const char *, int);
char *strrchr(const char *, int);
#define index(s, c) strchr(s, c)
#define rindex(s, c) strrchr(s, c)
#endif
