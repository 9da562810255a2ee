/* sort [-bfnrsu] [-t char] [-k first[,last]] ... [-o file] [file ...]: sorts lines. */
#include <ctype.h>

#include "lib/input.c"
#include "lib/lines.c"

#define MAX_KEYS 8

/* Fields count from 1. A `last` of 0 is the end of the line. */
struct key {
    int first, last;
    int has_flags, skip_blanks, fold, numeric, reverse;
};

static struct key keys[MAX_KEYS], whole_line = { 1 };
static int key_count, separator, stable, unique;
static char **lines;
static int line_count;

static void set_flag(struct key *k, int letter)
{
    if (strchr("bfnr", letter) == NULL)
        errx(2, "usage: sort [-bfnrsu] [-t char] [-k first[,last]] [-o file] [file ...]");
    k->has_flags = 1;
    k->skip_blanks |= letter == 'b';
    k->fold |= letter == 'f';
    k->numeric |= letter == 'n';
    k->reverse |= letter == 'r';
}

static void add_key(char *p)
{
    struct key *k = &keys[key_count];

    if (key_count++ == MAX_KEYS || (k->first = strtol(p, &p, 10)) < 1)
        errx(2, "invalid key");
    while (*p != '\0') {
        if (*p == ',')
            k->last = strtol(p + 1, &p, 10);
        else
            set_flag(k, *p++);
    }
}

/* Where the first n fields end. With no separator, a field owns the blanks before it. */
static const char *after_fields(const char *p, int n)
{
    for (int i = 0; i < n && *p != '\0'; i++) {
        if (separator != 0) {
            p = strchrnul(p + (i > 0), separator);
        } else {
            p += strspn(p, " \t");
            p += strcspn(p, " \t");
        }
    }
    return p;
}

static char *key_text(const struct key *k, const char *line)
{
    const char *start = after_fields(line, k->first - 1);
    long length;

    start += separator != 0 && k->first > 1 && *start != '\0';
    if (k->skip_blanks || k->numeric)
        start += strspn(start, " \t");
    length = k->last == 0 ? (long)strlen(start) : after_fields(line, k->last) - start;
    return strndup(start, length > 0 ? length : 0);
}

static double number_in(char *text)
{
    text[strspn(text, "-.0123456789")] = '\0';
    return atof(text);
}

static char *fold(char *text)
{
    for (char *p = text; *p != '\0'; p++)
        *p = toupper(*p);
    return text;
}

static int compare_key(const struct key *k, const char *line_a, const char *line_b)
{
    const struct key *flags = k->has_flags ? k : &whole_line;
    struct key key = *flags;
    char *a, *b;
    int order;

    key.first = k->first;
    key.last = k->last;
    a = key_text(&key, line_a);
    b = key_text(&key, line_b);
    if (key.numeric) {
        double x = number_in(a), y = number_in(b);

        order = (x > y) - (x < y);
    } else {
        order = key.fold ? strcmp(fold(a), fold(b)) : strcmp(a, b);
    }
    free(a);
    free(b);
    return key.reverse ? -order : order;
}

static int compare(const void *left, const void *right)
{
    const char *a = *(char *const *)left, *b = *(char *const *)right;
    int order = 0;

    for (int i = 0; i < key_count && order == 0; i++)
        order = compare_key(&keys[i], a, b);
    if (order != 0 || (key_count > 0 && (stable || unique)))
        return order;
    return whole_line.reverse ? strcmp(b, a) : strcmp(a, b);
}

static int keep_line(char *line)
{
    if (line_count % 256 == 0)
        lines = resize(lines, (line_count + 256) * sizeof *lines);
    lines[line_count++] = strcpy(resize(NULL, strlen(line) + 1), line);
    return 1;
}

static void load(int fd, const char *name)
{
    each_line(fd, name, keep_line);
}

int main(int argc, char **argv)
{
    const char *output = NULL;
    int c;

    while ((c = getopt(argc, argv, "bfnrsut:k:o:")) != -1) {
        switch (c) {
        case 's': stable = 1; break;
        case 'u': unique = 1; break;
        case 't': separator = *optarg; break;
        case 'k': add_key(optarg); break;
        case 'o': output = optarg; break;
        default: set_flag(&whole_line, c);
        }
    }
    if (key_count == 0 && (whole_line.skip_blanks || whole_line.fold || whole_line.numeric))
        keys[key_count++] = whole_line;
    each_input(argv + optind, load);
    if (failed)
        return 2;
    qsort(lines, line_count, sizeof *lines, compare);

    /* Opened only now, so that it may be one of the inputs. */
    if (output != NULL && freopen(output, "w", stdout) == NULL)
        err(2, "%s", output);
    for (int i = 0; i < line_count; i++)
        if (!unique || i == 0 || compare(&lines[i - 1], &lines[i]) != 0)
            puts(lines[i]);
    return 0;
}
