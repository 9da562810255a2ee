/* All that tiny.c has, in one header. */
#ifndef _STDIO_H
#define _STDIO_H
#include <stddef.h>

typedef int pid_t;
struct timespec { long tv_sec, tv_nsec; };
#define errno (*(int *)__builtin_thread_area())
extern int optind;

int printf(const char *, ...);
void *malloc(size_t);
void *realloc(void *, size_t);
void free(void *);
void *memcpy(void *, const void *, size_t);
size_t strlen(const char *);
int strcmp(const char *, const char *);
char *strcpy(char *, const char *);
double sqrt(double);
int declared_only(void);

long write(int, const void *, size_t);
void exit(int);
int sched_yield(void);
#endif
