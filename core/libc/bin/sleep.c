/* sleep time ...: waits for the sum of the times, in seconds or with a suffix s, m, h or d. */
#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static double seconds_in(const char *text)
{
    static const int units[] = { 1, 60, 3600, 86400, 1 };
    const char *suffixes = "smhd", *suffix;
    char *end;
    double n = strtod(text, &end);

    if (end == text || !(n >= 0) || strlen(end) > 1 || (suffix = strchr(suffixes, *end)) == NULL)
        errx(1, "invalid time interval '%s'", text);
    return n * units[suffix - suffixes];
}

int main(int argc, char **argv)
{
    struct timespec wanted;
    double total = 0;

    if (argc < 2)
        errx(1, "missing operand");
    for (int i = 1; i < argc; i++)
        total += seconds_in(argv[i]);
    if (total > 1e9)
        total = 1e9;
    total += 0.5e-9;        /* to the nearest nanosecond */
    wanted.tv_sec = total;
    wanted.tv_nsec = (total - wanted.tv_sec) * 1e9;
    return nanosleep(&wanted, NULL) < 0;
}
