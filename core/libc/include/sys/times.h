/* Time in ticks, 100 to the second. None is counted against a process. */
#ifndef _SYS_TIMES_H
#define _SYS_TIMES_H
#include <sys/types.h>

struct tms { clock_t tms_utime, tms_stime, tms_cutime, tms_cstime; };

clock_t times(struct tms *);
#endif
