/* The builtin printf. All of its output is one write. */

struct printing {
    struct text output;
    char **operands;
    int failed, stopped;
};

static char *next_operand(struct printing *pr)
{
    return *pr->operands != NULL ? *pr->operands++ : "";
}

static long integer_operand(struct printing *pr)
{
    char *s = next_operand(pr), *end;
    long n = strtol(s, &end, 0);

    if (*s == '\'' || *s == '"')
        return (unsigned char)s[1];
    if (*end != '\0')
        pr->failed = complain(1, "printf: %s: expected numeric value", s);
    return n;
}

static char *string_operand(struct printing *pr, int letter)
{
    char *s = temporary(strdup(next_operand(pr))), *end = s;

    if (letter == 'b') {
        pr->stopped = !copy_unescaped(&end, s);
        *end = '\0';
    } else if (letter == 'c' && *s != '\0') {
        s[1] = '\0';
    }
    return s;
}

/* Has libc do the conversion that follows a '%' at p, and returns what follows it. */
static const char *print_conversion(struct printing *pr, const char *p)
{
    struct text format = { 0 };
    char *result = NULL;

    add_char(&format, '%');
    for (; is_one_of(*p, "-+ #.*0123456789"); p++) {
        if (*p == '*')
            add_string(&format, number_text(integer_operand(pr)));
        else
            add_char(&format, *p);
    }
    if (is_one_of(*p, "diuoxX")) {
        add_char(&format, 'l');
        add_char(&format, *p);
        asprintf(&result, format.bytes, integer_operand(pr));
    } else if (is_one_of(*p, "feEgG")) {
        add_char(&format, *p);
        asprintf(&result, format.bytes, atof(next_operand(pr)));
    } else if (is_one_of(*p, "sbc")) {
        add_char(&format, 's');
        asprintf(&result, format.bytes, string_operand(pr, *p));
    } else {
        pr->stopped = 1;
        pr->failed = complain(2, "printf: %s%.1s: invalid directive", format.bytes, p);
    }
    if (result != NULL)
        add_string(&pr->output, temporary(result));
    free(format.bytes);
    return p + 1;
}

static void print_format(struct printing *pr, const char *p)
{
    while (!pr->stopped && *p != '\0') {
        int c = *p++;

        if (c == '\\')
            add_char(&pr->output, decode_escape(&p));
        else if (c == '%' && *p != '%')
            p = print_conversion(pr, p);
        else
            add_char(&pr->output, c == '%' ? *p++ : c);
    }
}

static int builtin_printf(char **argv)
{
    struct printing pr = { 0 };
    char **before;

    if (argv[1] != NULL && equal(argv[1], "--"))
        argv++;
    if (argv[1] == NULL)
        return complain(2, "printf: usage: printf format [arg ...]");

    /* The format is used again for as long as it takes operands and there are more. */
    pr.operands = argv + 2;
    do {
        before = pr.operands;
        print_format(&pr, argv[1]);
    } while (*pr.operands != NULL && pr.operands != before);
    if (pr.output.length > 0 && write(1, pr.output.bytes, pr.output.length) < 0)
        pr.failed = complain(1, "printf: %s", strerror(errno));
    free(pr.output.bytes);
    return pr.failed;
}
