/* Dates as text. */
#include <stdio.h>
#include <string.h>
#include <time.h>

#define PIECE_SIZE 64

static const char *const days[] = {
    "Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"
};
static const char *const months[] = {
    "January", "February", "March", "April", "May", "June", "July", "August", "September",
    "October", "November", "December"
};

/* Writes the text of one conversion, and returns its length. */
static int convert(char *to, int letter, const struct tm *tm)
{
    struct tm copy = *tm;
    int year = tm->tm_year + 1900;

    switch (letter) {
    case 'a': return sprintf(to, "%.3s", days[tm->tm_wday]);
    case 'A': return sprintf(to, "%s", days[tm->tm_wday]);
    case 'b': case 'h': return sprintf(to, "%.3s", months[tm->tm_mon]);
    case 'B': return sprintf(to, "%s", months[tm->tm_mon]);
    case 'c': return strftime(to, PIECE_SIZE, "%a %b %e %T %Y", tm);
    case 'C': return sprintf(to, "%02d", year / 100);
    case 'd': return sprintf(to, "%02d", tm->tm_mday);
    case 'D': case 'x': return strftime(to, PIECE_SIZE, "%m/%d/%y", tm);
    case 'e': return sprintf(to, "%2d", tm->tm_mday);
    case 'F': return strftime(to, PIECE_SIZE, "%Y-%m-%d", tm);
    case 'H': return sprintf(to, "%02d", tm->tm_hour);
    case 'I': return sprintf(to, "%02d", (tm->tm_hour + 11) % 12 + 1);
    case 'j': return sprintf(to, "%03d", tm->tm_yday + 1);
    case 'm': return sprintf(to, "%02d", tm->tm_mon + 1);
    case 'M': return sprintf(to, "%02d", tm->tm_min);
    case 'n': return sprintf(to, "\n");
    case 'p': return sprintf(to, tm->tm_hour < 12 ? "AM" : "PM");
    case 'r': return strftime(to, PIECE_SIZE, "%I:%M:%S %p", tm);
    case 'R': return strftime(to, PIECE_SIZE, "%H:%M", tm);
    case 's': return sprintf(to, "%ld", (long)mktime(&copy));
    case 'S': return sprintf(to, "%02d", tm->tm_sec);
    case 't': return sprintf(to, "\t");
    case 'T': case 'X': return strftime(to, PIECE_SIZE, "%H:%M:%S", tm);
    case 'u': return sprintf(to, "%d", (tm->tm_wday + 6) % 7 + 1);
    case 'U': return sprintf(to, "%02d", (tm->tm_yday + 7 - tm->tm_wday) / 7);
    case 'w': return sprintf(to, "%d", tm->tm_wday);
    case 'W': return sprintf(to, "%02d", (tm->tm_yday + 7 - (tm->tm_wday + 6) % 7) / 7);
    case 'y': return sprintf(to, "%02d", year % 100);
    case 'Y': return sprintf(to, "%d", year);
    case 'z': return sprintf(to, "+0000");
    case 'Z': return sprintf(to, "UTC");
    case '%': return sprintf(to, "%%");
    }
    return sprintf(to, "%%%c", letter);
}

size_t strftime(char *text, size_t size, const char *format, const struct tm *tm)
{
    size_t length = 0;

    for (; *format != '\0'; format++) {
        char piece[PIECE_SIZE] = { *format };
        size_t n = *format == '%' && format[1] != '\0' ? convert(piece, *++format, tm) : 1;

        if (length + n >= size)
            return 0;
        memcpy(text + length, piece, n);
        length += n;
    }
    if (size > 0)
        text[length] = '\0';
    return length;
}

char *asctime_r(const struct tm *tm, char *text)
{
    return strftime(text, 26, "%c\n", tm) > 0 ? text : NULL;
}

char *asctime(const struct tm *tm)
{
    static char shared[26];

    return asctime_r(tm, shared);
}

char *ctime_r(const time_t *when, char *text)
{
    struct tm tm;

    return asctime_r(gmtime_r(when, &tm), text);
}

char *ctime(const time_t *when)
{
    return asctime(gmtime(when));
}
