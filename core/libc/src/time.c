/* Clocks, and the calendar in UTC. */
#include <time.h>

#define DAY 86400L
#define DAYS_IN_400_YEARS 146097

time_t time(time_t *result)
{
    struct timespec now;

    clock_gettime(CLOCK_REALTIME, &now);
    if (result != NULL)
        *result = now.tv_sec;
    return now.tv_sec;
}

/* The model has no processor time, so this is the time on its clock. */
clock_t clock(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * CLOCKS_PER_SEC + now.tv_nsec / 1000;
}

double difftime(time_t later, time_t earlier)
{
    return (double)later - earlier;
}

/* Division that rounds down, also for times before 1970. */
static long floor_div(long a, long b)
{
    return a / b - (a % b < 0);
}

/* Days from 1970 to the first of a month. The month counts from 0, and may be out of range. */
static long days_before(long year, long month)
{
    /* Years that begin in March have their leap day last. */
    long months = year * 12 + month - 2, y = floor_div(months, 12), m = months - y * 12;
    long leap_days = floor_div(y, 4) - floor_div(y, 100) + floor_div(y, 400);

    return y * 365 + leap_days + (153 * m + 2) / 5 - 719468;
}

struct tm *gmtime_r(const time_t *when, struct tm *tm)
{
    long days = floor_div(*when, DAY), seconds = *when - days * DAY;
    long year = 1969 + floor_div(days * 400, DAYS_IN_400_YEARS);
    int month = 0;

    while (days_before(year + 1, 0) <= days)
        year++;
    while (days_before(year, month + 1) <= days)
        month++;
    tm->tm_sec = seconds % 60;
    tm->tm_min = seconds / 60 % 60;
    tm->tm_hour = seconds / 3600;
    tm->tm_mday = days - days_before(year, month) + 1;
    tm->tm_mon = month;
    tm->tm_year = year - 1900;
    tm->tm_wday = (days % 7 + 11) % 7;      /* 1970 began on a Thursday */
    tm->tm_yday = days - days_before(year, 0);
    tm->tm_isdst = 0;
    return tm;
}

struct tm *gmtime(const time_t *when)
{
    static struct tm shared;

    return gmtime_r(when, &shared);
}

time_t mktime(struct tm *tm)
{
    long days = days_before(tm->tm_year + 1900L, tm->tm_mon) + tm->tm_mday - 1;
    time_t when = days * DAY + tm->tm_hour * 3600L + tm->tm_min * 60L + tm->tm_sec;

    gmtime_r(&when, tm);
    return when;
}

struct tm *localtime(const time_t *when) { return gmtime(when); }
struct tm *localtime_r(const time_t *when, struct tm *tm) { return gmtime_r(when, tm); }
time_t timegm(struct tm *tm) { return mktime(tm); }
void tzset(void) {}
