/* Questions about a stream's buffer. */
#ifndef _STDIO_EXT_H
#define _STDIO_EXT_H
#include <stdio.h>

/* Only a 32-bit FILE is limited to descriptors below 256, so there is nothing to enable. */
#define enable_extended_FILE_stdio(low_fd, signal_action) (0)

size_t __fbufsize(FILE *);
size_t __fpending(FILE *);
int __flbf(FILE *);
int __freadable(FILE *);
int __fwritable(FILE *);
int __freading(FILE *);
int __fwriting(FILE *);
void __fpurge(FILE *);
#endif
