/*
 * Options on the command line. As in GNU's getopt they may come after operands, and are then moved
 * in front of them. With a '+' before the letters they end at the first operand, as POSIX says.
 */
#include <getopt.h>
#include <stdio.h>
#include <string.h>

char *optarg;
int optind = 1;
int opterr = 1;
int optopt;

/* Where the next letter is in a group such as -abc, or 0 between arguments. */
static int position;

/* How many operands have been passed over on the way to argv[optind]. */
static int passed;

static int complain(char *const *argv, const char *letters, const char *problem, const char *name)
{
    if (opterr && letters[0] != ':')
        fprintf(stderr, "%s: %s -- %s\n", argv[0], problem, name);
    return '?';
}

static int missing_argument(char *const *argv, const char *letters, const char *name)
{
    return letters[0] == ':' ? ':' : complain(argv, letters, "option requires an argument", name);
}

static int short_option(int argc, char *const *argv, const char *letters)
{
    char name[2] = { argv[optind][position++], '\0' };
    char *rest = argv[optind] + position;
    const char *known = name[0] == ':' ? NULL : strchr(letters, name[0]);
    int takes_argument = known != NULL && known[1] == ':';

    optopt = name[0];
    if (*rest == '\0' || takes_argument) {
        optind++;
        position = 0;
    }
    if (known == NULL)
        return complain(argv, letters, "illegal option", name);
    if (takes_argument && *rest != '\0') {
        optarg = rest;
    } else if (takes_argument && known[2] != ':') {
        if (optind >= argc)
            return missing_argument(argv, letters, name);
        optarg = argv[optind++];
    }
    return name[0];
}

/* The option with this name, or the only one that begins with it. */
static const struct option *find_long(const struct option *o, const char *name, size_t length)
{
    const struct option *found = NULL;
    int matches = 0;

    for (; o->name != NULL; o++) {
        if (strncmp(o->name, name, length) != 0)
            continue;
        if (o->name[length] == '\0')
            return o;
        found = o;
        matches++;
    }
    return matches == 1 ? found : NULL;
}

static int long_option(int argc, char *const *argv, const char *letters,
    const struct option *options, int *which)
{
    char *name = argv[optind++] + 2;
    size_t length = strcspn(name, "=");
    const struct option *o = find_long(options, name, length);

    optopt = o == NULL ? 0 : o->val;
    if (o == NULL)
        return complain(argv, letters, "illegal option", name);
    if (name[length] == '=') {
        if (o->has_arg == no_argument)
            return complain(argv, letters, "option doesn't take an argument", o->name);
        optarg = name + length + 1;
    } else if (o->has_arg == required_argument) {
        if (optind >= argc)
            return missing_argument(argv, letters, name);
        optarg = argv[optind++];
    }
    if (which != NULL)
        *which = o - options;
    if (o->flag == NULL)
        return o->val;
    *o->flag = o->val;
    return 0;
}

static int is_option(const char *word)
{
    return word[0] == '-' && word[1] != '\0';
}

/* Moves the words from `first` up to optind in front of the operands that were passed over. */
static void move_forward(char **argv, int first)
{
    for (int i = first; i < optind; i++) {
        char *word = argv[i];

        memmove(argv + i - passed + 1, argv + i - passed, passed * sizeof *argv);
        argv[i - passed] = word;
    }
    optind -= passed;
    passed = 0;
}

static int next_option(int argc, char *const *argv, const char *letters,
    const struct option *options, int *which)
{
    if (position == 0) {
        if (optind >= argc || !is_option(argv[optind]))
            return -1;
        if (strcmp(argv[optind], "--") == 0) {
            optind++;
            return -1;
        }
        if (argv[optind][1] == '-' && options != NULL)
            return long_option(argc, argv, letters, options, which);
        position = 1;
    }
    return short_option(argc, argv, letters);
}

int getopt_long(int argc, char *const *argv, const char *letters, const struct option *options,
    int *which)
{
    int in_order = letters[0] == '+', first, result;

    optarg = NULL;
    if (optind == 0) {
        optind = 1;
        position = passed = 0;
    }
    for (; !in_order && optind < argc && !is_option(argv[optind]); optind++)
        passed++;
    first = optind;
    result = next_option(argc, argv, letters + in_order, options, which);
    if (position == 0 && passed > 0)
        move_forward((char **)argv, first);
    return result;
}

int getopt(int argc, char *const *argv, const char *letters)
{
    return getopt_long(argc, argv, letters, NULL, NULL);
}
