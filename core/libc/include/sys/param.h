/* Sizes, and the lesser and greater of two numbers. */
#ifndef _SYS_PARAM_H
#define _SYS_PARAM_H
#include <limits.h>
#include <sys/types.h>

#define MAXPATHLEN 1024
#define MAXNAMELEN 256
#define MAXHOSTNAMELEN 256
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#endif
