/* cut -c list | -f list [-d char] [-s] [file ...]: prints some bytes or fields of each line. */
#include "lib/input.c"
#include "lib/lines.c"

static char *list, delimiter[2] = "\t";
static int by_field, only_delimited;

/* Whether n is in a list such as 1,3-5,7-. */
static int is_listed(long n)
{
    char *p = list;
    int found = 0;

    do {
        long low = *p == '-' ? 1 : strtol(p, &p, 10), high = low;

        if (*p == '-' && (high = strtol(p + 1, &p, 10)) == 0)
            high = n;
        if (low < 1 || (*p != ',' && *p != '\0'))
            errx(1, "invalid list '%s'", list);
        found |= n >= low && n <= high;
    } while (*p++ == ',');
    return found;
}

static int cut_line(char *line)
{
    const char *gap = "";

    if (!by_field) {
        for (int i = 0; line[i] != '\0'; i++)
            if (is_listed(i + 1))
                putchar(line[i]);
    } else if (strchr(line, *delimiter) == NULL) {
        return only_delimited || puts(line) != EOF;
    }
    for (int n = 1; by_field && line != NULL; n++) {
        char *field = strsep(&line, delimiter);

        if (is_listed(n)) {
            printf("%s%s", gap, field);
            gap = delimiter;
        }
    }
    return putchar('\n') != EOF;
}

static void cut(int fd, const char *name)
{
    each_line(fd, name, cut_line);
}

int main(int argc, char **argv)
{
    int c;

    while ((c = getopt(argc, argv, "b:c:d:f:s")) != -1 && c != '?') {
        by_field |= c == 'f';
        if (c == 'd')
            *delimiter = *optarg;
        else if (c == 's')
            only_delimited = 1;
        else
            list = optarg;
    }
    if (c == '?' || list == NULL)
        errx(1, "usage: cut -c list | -f list [-d char] [-s] [file ...]");
    each_input(argv + optind, cut);
    return failed;
}
