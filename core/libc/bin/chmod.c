/* chmod mode file ...: sets modes. A mode is in octal, or such as u+x or go-rw. */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "lib/each.c"

#define USAGE "chmod {octal | [ugoa]{+|-|=}[rwx]} file ..."

static mode_t cleared, set;

static void parse_mode(char *p)
{
    mode_t who = 0, what = 0;
    int operator;

    if (*p >= '0' && *p <= '7') {
        cleared = 07777;
        set = strtol(p, &p, 8);
    } else {
        for (; *p != '\0' && strchr("ugoa", *p) != NULL; p++)
            who |= *p == 'u' ? 0700 : *p == 'g' ? 070 : *p == 'o' ? 07 : 0777;
        if ((operator = *p++) == '\0' || strchr("+-=", operator) == NULL)
            errx(1, "usage: " USAGE);
        for (; *p != '\0' && strchr("rwx", *p) != NULL; p++)
            what |= *p == 'r' ? 0444 : *p == 'w' ? 0222 : 0111;
        if (who == 0)
            who = 0777 & ~umask(0);
        cleared = operator == '=' ? who : who & what;
        set = operator == '-' ? 0 : who & what;
    }
    if (*p != '\0')
        errx(1, "usage: " USAGE);
}

static int change(const char *path)
{
    struct stat st;

    return stat(path, &st) < 0 ? -1 : chmod(path, (st.st_mode & 07777 & ~cleared) | set);
}

int main(int argc, char **argv)
{
    parse_mode(argc > 1 ? argv[1] : "");
    return for_each(argv + 2, change, USAGE);
}
