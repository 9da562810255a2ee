/* wc [-clmw] [file ...]: counts lines, words and bytes. */
#include <ctype.h>
#include <sys/stat.h>

#include "lib/input.c"

enum { LINES, WORDS, BYTES, KINDS };

static int shown[KINDS], width = 1;
static long totals[KINDS];

static void report(const long *counts, const char *name)
{
    const char *gap = "";

    for (int i = 0; i < KINDS; i++) {
        if (shown[i]) {
            printf("%s%*ld", gap, width, counts[i]);
            gap = " ";
        }
    }
    printf(name != NULL ? " %s\n" : "\n", name);
}

static void count(int fd, const char *name)
{
    long counts[KINDS] = { 0 };
    char block[4096];
    int n, in_word = 0;

    while ((n = read_block(fd, name, block, sizeof block)) > 0) {
        counts[BYTES] += n;
        for (int i = 0; i < n && (shown[LINES] || shown[WORDS]); i++) {
            int was_in_word = in_word;

            in_word = !isspace(block[i]);
            counts[WORDS] += in_word && !was_in_word;
            counts[LINES] += block[i] == '\n';
        }
    }
    for (int i = 0; i < KINDS; i++)
        totals[i] += counts[i];
    report(counts, name);
}

/* Columns are as wide as the total size, or 7 if some size cannot be known beforehand. */
static int column_width(char **names, int files)
{
    long size = 0;
    int least = 1, digits;

    for (int i = 0; i < files || i == 0; i++) {
        struct stat st;

        if ((files == 0 || strcmp(names[i], "-") == 0 ? fstat(0, &st) : stat(names[i], &st)) < 0)
            continue;
        if (S_ISREG(st.st_mode))
            size += st.st_size;
        else
            least = 7;
    }
    digits = snprintf(NULL, 0, "%ld", size);
    return digits > least ? digits : least;
}

int main(int argc, char **argv)
{
    int c;

    while ((c = getopt(argc, argv, "clmw")) != -1) {
        if (c == '?')
            errx(1, "usage: wc [-clmw] [file ...]");
        shown[c == 'l' ? LINES : c == 'w' ? WORDS : BYTES] = 1;
    }
    if (!shown[LINES] && !shown[WORDS] && !shown[BYTES])
        shown[LINES] = shown[WORDS] = shown[BYTES] = 1;
    if (shown[LINES] + shown[WORDS] + shown[BYTES] > 1 || argc - optind > 1)
        width = column_width(argv + optind, argc - optind);
    each_input(argv + optind, count);
    if (argc - optind > 1)
        report(totals, "total");
    return failed;
}
