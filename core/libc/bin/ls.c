/* ls [-1AFadilr] [file ...]: lists files and directories, by name. */
#include <dirent.h>
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

struct entry {
    char *name;
    struct stat st;
};

struct listing {
    struct entry *entries;
    int count;
};

static char flag[128];
static int failed, printed;

static struct entry *add(struct listing *l, const char *name)
{
    if ((l->entries = realloc(l->entries, (l->count + 1) * sizeof *l->entries)) == NULL)
        errx(2, "memory exhausted");
    memset(&l->entries[l->count], 0, sizeof *l->entries);
    l->entries[l->count].name = strdup(name);
    return &l->entries[l->count++];
}

static int by_name(const void *a, const void *b)
{
    int order = strcmp(((const struct entry *)a)->name, ((const struct entry *)b)->name);

    return flag['r'] ? -order : order;
}

static int type_letter(mode_t mode)
{
    return S_ISDIR(mode) ? 'd' : S_ISFIFO(mode) ? 'p' : S_ISCHR(mode) ? 'c' :
        S_ISSOCK(mode) ? 's' : '-';
}

static const char *type_mark(mode_t mode)
{
    return S_ISDIR(mode) ? "/" : S_ISFIFO(mode) ? "|" : S_ISSOCK(mode) ? "=" :
        mode & 0111 ? "*" : "";
}

static void print_details(const struct stat *st, int size_width)
{
    time_t modified = st->st_mtime;
    char date[32];

    putchar(type_letter(st->st_mode));
    for (int i = 0; i < 9; i++)
        putchar(st->st_mode & (0400 >> i) ? "rwx"[i % 3] : '-');
    strftime(date, sizeof date, "%b %e %H:%M", localtime(&modified));
    printf(" %d %d %d %*ld %s ", (int)st->st_nlink, (int)st->st_uid, (int)st->st_gid, size_width,
        (long)st->st_size, date);
}

/* One name to a line, but side by side on a terminal. */
static void print_listing(struct listing *l)
{
    int across = l->count > 1 && !flag['1'] && !flag['l'] && isatty(1), width = 1, column = 0;

    qsort(l->entries, l->count, sizeof *l->entries, by_name);
    for (int i = 0; flag['l'] && i < l->count; i++)
        while (snprintf(NULL, 0, "%ld", (long)l->entries[i].st.st_size) > width)
            width++;
    for (int i = 0; i < l->count; i++) {
        struct entry *e = &l->entries[i];

        if (flag['i'])
            column += printf("%lu ", (unsigned long)e->st.st_ino);
        if (flag['l'])
            print_details(&e->st, width);
        column += printf("%s%s", e->name, flag['F'] ? type_mark(e->st.st_mode) : "");
        if (across && i + 1 < l->count && column + strlen(e[1].name) < 78) {
            column += printf("  ");
        } else {
            putchar('\n');
            column = 0;
        }
        printed = 1;
    }
}

static int is_shown(const char *name)
{
    if (name[0] != '.' || flag['a'])
        return 1;
    return flag['A'] && strcmp(name, ".") != 0 && strcmp(name, "..") != 0;
}

static void list_directory(const char *path, int titled)
{
    struct listing l = { 0 };
    DIR *directory = opendir(path);
    struct dirent *d;
    long blocks = 0;

    if (directory == NULL) {
        warn("cannot open directory '%s'", path);
        failed = 2;
        return;
    }
    while ((d = readdir(directory)) != NULL)
        if (is_shown(d->d_name))
            add(&l, d->d_name);
    closedir(directory);

    /* A directory holds only names. Anything more costs a stat of each. */
    for (int i = 0; (flag['l'] || flag['i'] || flag['F']) && i < l.count; i++) {
        char full[1024];

        snprintf(full, sizeof full, "%s/%s", path, l.entries[i].name);
        stat(full, &l.entries[i].st);
        blocks += l.entries[i].st.st_blocks;
    }
    if (titled)
        printed = printf("%s%s:\n", printed ? "\n" : "", path);
    if (flag['l'])
        printf("total %ld\n", (blocks + 1) / 2);
    print_listing(&l);
}

int main(int argc, char **argv)
{
    struct listing files = { 0 }, directories = { 0 };
    int c;

    while ((c = getopt(argc, argv, "1AFadilr")) != -1)
        flag[c] = 1;
    if (flag['?'])
        errx(2, "usage: ls [-1AFadilr] [file ...]");
    if (optind == argc && flag['d'])
        stat(".", &add(&files, ".")->st);
    else if (optind == argc)
        add(&directories, ".");
    for (int i = optind; i < argc; i++) {
        struct stat st;

        if (stat(argv[i], &st) == 0) {
            add(S_ISDIR(st.st_mode) && !flag['d'] ? &directories : &files, argv[i])->st = st;
        } else {
            warn("cannot access '%s'", argv[i]);
            failed = 2;
        }
    }
    print_listing(&files);
    qsort(directories.entries, directories.count, sizeof(struct entry), by_name);
    for (int i = 0; i < directories.count; i++)
        list_directory(directories.entries[i].name, argc - optind > 1);
    return failed;
}
