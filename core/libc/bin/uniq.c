/* uniq [-cdiu] [input [output]]: merges equal lines that are next to each other. */
#include "lib/input.c"
#include "lib/lines.c"

static int counted, only_repeated, only_single, ignore_case;
static char *previous;
static long repeats;

static void end_group(void)
{
    if (repeats == 0 || (repeats == 1 ? only_repeated : only_single))
        return;
    if (counted)
        printf("%7ld ", repeats);
    puts(previous);
}

static int add_line(char *line)
{
    if (repeats == 0 || (ignore_case ? strcasecmp(line, previous) : strcmp(line, previous)) != 0) {
        end_group();
        previous = strcpy(resize(previous, strlen(line) + 1), line);
        repeats = 0;
    }
    repeats++;
    return 1;
}

static void uniq(int fd, const char *name)
{
    each_line(fd, name, add_line);
    end_group();
}

int main(int argc, char **argv)
{
    int c;

    while ((c = getopt(argc, argv, "cdiu")) != -1) {
        if (c == '?')
            errx(1, "usage: uniq [-cdiu] [input [output]]");
        counted |= c == 'c';
        only_repeated |= c == 'd';
        ignore_case |= c == 'i';
        only_single |= c == 'u';
    }
    if (argc - optind > 1) {
        if (freopen(argv[optind + 1], "w", stdout) == NULL)
            err(1, "%s", argv[optind + 1]);
        argv[optind + 1] = NULL;
    }
    each_input(argv + optind, uniq);
    return failed;
}
