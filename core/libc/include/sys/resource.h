/* Limits. Only that on descriptors can be changed, and no use of a resource is counted. */
#ifndef _SYS_RESOURCE_H
#define _SYS_RESOURCE_H
#include <sys/time.h>

#pragma constants RESOURCES
#pragma constants OTHER_RESOURCES
#define RLIM_INFINITY ((rlim_t)-3)
#pragma constants USAGE_OWNERS

typedef unsigned long rlim_t;
struct rlimit { rlim_t rlim_cur, rlim_max; };
struct rusage {
    struct timeval ru_utime, ru_stime;
    long ru_maxrss, ru_minflt, ru_majflt, ru_inblock, ru_oublock, ru_nvcsw, ru_nivcsw;
};

int getrlimit(int, struct rlimit *);
int setrlimit(int, const struct rlimit *);
int getrusage(int, struct rusage *);
#endif
