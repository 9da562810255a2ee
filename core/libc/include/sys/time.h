/* Clocks and timers. The model's clock moves only when every thread sleeps. */
#ifndef _SYS_TIME_H
#define _SYS_TIME_H
#include <sys/types.h>

struct timeval { time_t tv_sec; suseconds_t tv_usec; };
struct timezone { int tz_minuteswest, tz_dsttime; };
typedef struct timespec { time_t tv_sec; long tv_nsec; } timespec_t, timestruc_t;
struct itimerval { struct timeval it_interval, it_value; };
typedef struct itimerspec { struct timespec it_interval, it_value; } itimerspec_t;
struct sigevent;

#pragma constants CLOCKS
#pragma constants CPU_CLOCKS
#define CLOCK_HIGHRES CLOCK_MONOTONIC
#pragma constants TIMER_FLAGS
#pragma constants INTERVAL_TIMERS
#define MILLISEC 1000
#define MICROSEC 1000000
#define NANOSEC 1000000000LL

#define timerclear(t) ((t)->tv_sec = (t)->tv_usec = 0)
#define timerisset(t) ((t)->tv_sec != 0 || (t)->tv_usec != 0)
#define timercmp(a, b, op) \
    ((a)->tv_sec == (b)->tv_sec ? (a)->tv_usec op (b)->tv_usec : (a)->tv_sec op (b)->tv_sec)
#define timeradd(a, b, sum) __timeradd(a, 1, b, sum)
#define timersub(a, b, difference) __timeradd(a, -1, b, difference)
void __timeradd(const struct timeval *, int, const struct timeval *, struct timeval *);

hrtime_t gethrtime(void);
int gettimeofday(struct timeval *, void *);
int clock_gettime(clockid_t, struct timespec *);
int clock_getres(clockid_t, struct timespec *);
int nanosleep(const struct timespec *, struct timespec *);
int clock_nanosleep(clockid_t, int, const struct timespec *, struct timespec *);
int getitimer(int, struct itimerval *);
int setitimer(int, const struct itimerval *, struct itimerval *);
int timer_create(clockid_t, struct sigevent *, timer_t *);
int timer_settime(timer_t, int, const struct itimerspec *, struct itimerspec *);
int timer_gettime(timer_t, struct itimerspec *);
int timer_delete(timer_t);

/* Older programs look for select here. */
#include <sys/select.h>
#endif
