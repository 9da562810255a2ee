/* tr [-cds] set1 [set2]: translates, deletes or squeezes bytes. */
#include <ctype.h>

#include "lib/input.c"
#include "lib/escape.c"
#include "lib/pattern.c"

#define MAX_SET 1024

struct set {
    unsigned char bytes[MAX_SET];   /* in the order given */
    int count;
    char has[256];
};

static struct set from, to;
static int complement, deleting, squeezing;
static unsigned char map[256];

static void add(struct set *s, int c)
{
    if (s->count == MAX_SET)
        errx(1, "the set is too long");
    s->bytes[s->count++] = c;
    s->has[c] = 1;
}

static int next_byte(const char **p)
{
    int c = (unsigned char)*(*p)++;

    return c == '\\' ? decode_escape(p) : c;
}

static void parse_set(struct set *s, const char *p)
{
    while (*p != '\0') {
        int class = class_at(p), low, high;

        if (class >= 0) {
            for (int c = 0; c < 128; c++)
                if (classes[class].has(c))
                    add(s, c);
            p += strlen(classes[class].name);
            continue;
        }
        low = high = next_byte(&p);
        if (p[0] == '-' && p[1] != '\0') {
            p++;
            if ((high = next_byte(&p)) < low)
                errx(1, "the range %c-%c is backwards", low, high);
        }
        while (low <= high)
            add(s, low++);
    }
}

static void invert(struct set *s)
{
    s->count = 0;
    for (int c = 0; c < 256; c++) {
        if (s->has[c])
            s->has[c] = 0;
        else
            add(s, c);
    }
}

static void translate(const struct set *squeezed)
{
    char block[4096];
    int n, previous = -1;

    while ((n = read_block(0, NULL, block, sizeof block)) > 0) {
        int kept = 0;

        for (int i = 0; i < n; i++) {
            int c = map[(unsigned char)block[i]];

            if (!(deleting && from.has[c]) && !(squeezing && c == previous && squeezed->has[c]))
                block[kept++] = previous = c;
        }
        write_block(block, kept);
    }
}

int main(int argc, char **argv)
{
    int c, sets;

    while ((c = getopt(argc, argv, "+cCds")) != -1 && c != '?') {
        complement |= c == 'c' || c == 'C';
        deleting |= c == 'd';
        squeezing |= c == 's';
    }
    sets = argc - optind;
    if (c == '?' || sets < (deleting == squeezing ? 2 : 1) || sets > 2 - (deleting && !squeezing))
        errx(1, "usage: tr [-cs] set1 set2, or tr [-c] -d set1, or tr [-c] -s set1");
    parse_set(&from, argv[optind]);
    if (complement)
        invert(&from);
    if (sets == 2)
        parse_set(&to, argv[optind + 1]);
    if (sets == 2 && !deleting && to.count == 0)
        errx(1, "set2 must not be empty");
    for (c = 0; c < 256; c++)
        map[c] = c;

    /* A short second set is filled out with its last byte. */
    for (int i = 0; sets == 2 && !deleting && i < from.count; i++)
        map[from.bytes[i]] = to.bytes[i < to.count ? i : to.count - 1];
    translate(sets == 2 ? &to : &from);
    return failed;
}
