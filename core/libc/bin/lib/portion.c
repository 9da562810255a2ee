/* What head and tail share: their options, and the titles between files. */

static long amount = 10;
static int in_bytes, amount_sign, titled;

static void parse_amount(const char *text)
{
    char *end;

    amount_sign = *text == '+' || *text == '-' ? *text : 0;
    amount = labs(strtol(text, &end, 10));
    if (end == text || *end != '\0')
        errx(1, "invalid number of %s: '%s'", in_bytes ? "bytes" : "lines", text);
}

/* Returns the operands. */
static char **parse_options(int argc, char **argv)
{
    int quiet = 0, c;

    if (argc > 1 && argv[1][0] == '-' && argv[1][1] >= '0' && argv[1][1] <= '9')
        parse_amount(argv[optind++] + 1);
    while ((c = getopt(argc, argv, "c:n:q")) != -1) {
        if (c == '?')
            errx(1, "usage: %s [-q] [-n lines | -c bytes] [file ...]", getprogname());
        if (c == 'q') {
            quiet = 1;
        } else {
            in_bytes = c == 'c';
            parse_amount(optarg);
        }
    }
    titled = !quiet && argc - optind > 1;
    return argv + optind;
}

static void print_title(const char *name)
{
    static const char *gap = "";

    if (titled)
        dprintf(1, "%s==> %s <==\n", gap, strcmp(name, "-") == 0 ? "standard input" : name);
    gap = "\n";
}

/* How many of the n bytes make up the next *wanted lines or bytes. Counts *wanted down. */
static long measure_front(const char *text, long n, long *wanted)
{
    long at = 0;

    if (in_bytes) {
        at = n < *wanted ? n : *wanted;
        *wanted -= at;
        return at;
    }
    for (; *wanted > 0; --*wanted) {
        const char *newline = memchr(text + at, '\n', n - at);

        if (newline == NULL)
            return n;
        at = newline + 1 - text;
    }
    return at;
}

/* Where the last `amount` lines or bytes begin. */
static long start_of_back(const char *text, long n)
{
    if (in_bytes)
        return n > amount ? n - amount : 0;
    for (long i = 0; i < amount && n > 0; i++) {
        const char *newline = memrchr(text, '\n', n - 1);

        n = newline == NULL ? 0 : newline + 1 - text;
    }
    return n;
}

static char *read_whole(int fd, const char *name, long *size)
{
    char *text = NULL;
    int n;

    *size = 0;
    do {
        text = resize(text, *size + 4096);
        *size += n = read_block(fd, name, text + *size, 4096);
    } while (n > 0);
    return text;
}
