/* The types of the system. */
#ifndef _SYS_TYPES_H
#define _SYS_TYPES_H
#include <stddef.h>

typedef long ssize_t, off_t, off64_t, loff_t, time_t, clock_t, suseconds_t, blkcnt_t;
typedef unsigned long ino_t, dev_t, ulong_t, u_long;
typedef int pid_t, id_t, ctid_t, zoneid_t, key_t, clockid_t, timer_t, blksize_t;
typedef unsigned mode_t, nlink_t, uid_t, gid_t, useconds_t, uint_t, u_int;
typedef unsigned short ushort_t, u_short;
typedef unsigned char uchar_t, u_char;
typedef long long hrtime_t;
typedef char *caddr_t;
typedef struct { unsigned long __sigbits; } sigset_t;
typedef enum { B_FALSE, B_TRUE } boolean_t;
#endif
