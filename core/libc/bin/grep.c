/* grep [-EFHchilnoqsvwx] [-m count] [-e] pattern [file ...]: prints the lines that match. */
#include <ctype.h>

#include "lib/input.c"
#include "lib/lines.c"
#include "lib/pattern.c"
#include "lib/regex.c"

#define ANYWHERE (-1)

static char flag[128];
static struct regex *wanted;
static const char *file_name;
static long line_number, selected;
static int any_selected;

/* Each line of the text is a pattern of its own. */
static void add_patterns(char *text)
{
    while (text != NULL) {
        struct regex *r = compile(strsep(&text, "\n"));

        wanted = wanted == NULL ? r : new_regex(RE_EITHER, wanted, r);
    }
}

static int may_start(int i)
{
    return flag['x'] ? i == 0 : !flag['w'] || !is_word_at(i - 1);
}

static int may_end(int i)
{
    return flag['x'] ? i == positions - 1 : !flag['w'] || !is_word_at(i);
}

/* The end of the longest match from `start`, or -1. */
static int match_end(int start)
{
    char *set = resize(NULL, positions);
    int end = positions - 1;

    for (int i = 0; i < positions; i++)
        set[i] = (start == ANYWHERE || start == i) && may_start(i);
    advance(wanted, set);
    while (end >= 0 && !(set[end] && may_end(end)))
        end--;
    free(set);
    return end;
}

/* -m: it stops after so many lines. */
static long most = -1;

static void print_text(const char *text, int length)
{
    if (flag['H'])
        printf("%s:", file_name);
    if (flag['n'])
        printf("%ld:", line_number);
    fwrite(text, 1, length, stdout);
    putchar('\n');
}

static void print_matches(void)
{
    for (int start = 0; start < positions - 1;) {
        int end = match_end(start);

        if (end > start)
            print_text(subject + start, end - start);
        start = end > start ? end : start + 1;
    }
}

static int search_line(char *line)
{
    if (most == 0)
        return 0;
    subject = line;
    positions = strlen(line) + 1;
    line_number++;
    if ((match_end(ANYWHERE) >= 0) == flag['v'])
        return 1;
    selected++;
    if (flag['q'])
        exit(0);
    if (flag['l'] || flag['c'])
        return !flag['l'] && selected != most;
    if (flag['o'])
        print_matches();
    else
        print_text(line, positions - 1);
    return selected != most;
}

static void search(int fd, const char *name)
{
    file_name = name == NULL || strcmp(name, "-") == 0 ? "(standard input)" : name;
    line_number = selected = 0;
    each_line(fd, name, search_line);
    any_selected |= selected > 0;
    if (flag['l'] && selected > 0)
        puts(file_name);
    else if (flag['c'] && !flag['l'] && !flag['q'])
        printf("%s%s%ld\n", flag['H'] ? file_name : "", flag['H'] ? ":" : "", selected);
}

int main(int argc, char **argv)
{
    char *texts[argc];
    int count = 0, c;

    while ((c = getopt(argc, argv, "EFHchilnoqsvwxe:m:")) != -1) {
        flag[c] = 1;
        if (c == 'e')
            texts[count++] = optarg;
        if (c == 'm')
            most = atol(optarg);
    }
    if (flag['?'] || (count == 0 && optind == argc))
        errx(2, "usage: grep [-EFHchilnoqsvwx] [-m count] [-e] pattern [file ...]");
    if (count == 0)
        texts[count++] = argv[optind++];
    extended = flag['E'];
    fixed = flag['F'];
    ignore_case = flag['i'];
    for (int i = 0; i < count; i++)
        add_patterns(texts[i]);
    flag['H'] |= argc - optind > 1 && !flag['h'];
    if (flag['s'])
        close(2);
    each_input(argv + optind, search);
    return failed ? 2 : !any_selected;
}
