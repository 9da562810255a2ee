/* Locks on whole files. */
#ifndef _SYS_FILE_H
#define _SYS_FILE_H
#include <fcntl.h>

#pragma constants FLOCK_OPERATIONS

int flock(int, int);
#endif
