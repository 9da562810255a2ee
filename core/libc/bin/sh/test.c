/* The builtin test, also called [. */

struct test {
    char **words;
    int left;                   /* how many words remain */
    int failed;
};

static int test_or(struct test *t);

static char *take_operand(struct test *t)
{
    if (t->left == 0) {
        t->failed = complain(1, "test: argument expected");
        return "";
    }
    t->left--;
    return *t->words++;
}

static int skip_operand(struct test *t, const char *word)
{
    return t->left > 0 && equal(t->words[0], word) && take_operand(t) != NULL;
}

static long test_number(struct test *t, const char *s)
{
    char *end;
    long n = strtol(s, &end, 10);

    if (end == s || end[strspn(end, " \t\n")] != '\0')
        t->failed = complain(1, "test: Illegal number: %s", s);
    return n;
}

static int test_unary(int letter, const char *operand)
{
    struct stat st;

    switch (letter) {
    case 'n': return *operand != '\0';
    case 'z': return *operand == '\0';
    case 't': return isatty(atoi(operand));
    case 'r': return access(operand, R_OK) == 0;
    case 'w': return access(operand, W_OK) == 0;
    case 'x': return access(operand, X_OK) == 0;
    }
    if (stat(operand, &st) < 0)
        return 0;
    switch (letter) {
    case 'f': return S_ISREG(st.st_mode);
    case 'd': return S_ISDIR(st.st_mode);
    case 'p': return S_ISFIFO(st.st_mode);
    case 'c': return S_ISCHR(st.st_mode);
    case 'S': return S_ISSOCK(st.st_mode);
    case 's': return st.st_size > 0;
    }
    return 1;
}

/* Each comparison, and whether it holds when the left side is less, equal or greater. */
static const struct comparison {
    const char *name;
    char holds[3];
} comparisons[] = {
    { "=", { 0, 1, 0 } }, { "!=", { 1, 0, 1 } }, { "<", { 1, 0, 0 } }, { ">", { 0, 0, 1 } },
    { "-eq", { 0, 1, 0 } }, { "-ne", { 1, 0, 1 } }, { "-lt", { 1, 0, 0 } }, { "-le", { 1, 1, 0 } },
    { "-gt", { 0, 0, 1 } }, { "-ge", { 0, 1, 1 } }, { NULL, { 0 } }
};

static int test_binary(struct test *t, const struct comparison *c)
{
    char *left = t->words[0], *right = t->words[2];
    long a = c->name[0] == '-' ? test_number(t, left) : strcmp(left, right);
    long b = c->name[0] == '-' ? test_number(t, right) : 0;

    t->words += 3;
    t->left -= 3;
    return c->holds[1 + (a > b) - (a < b)];
}

static int test_primary(struct test *t)
{
    char *word;
    int result;

    for (const struct comparison *c = comparisons; t->left >= 3 && c->name != NULL; c++)
        if (equal(t->words[1], c->name))
            return test_binary(t, c);
    word = take_operand(t);
    if (t->left == 0)
        return *word != '\0';
    if (equal(word, "!"))
        return !test_primary(t);
    if (equal(word, "(")) {
        result = test_or(t);
        if (!skip_operand(t, ")"))
            t->failed = complain(1, "test: closing paren expected");
        return result;
    }
    if (word[0] == '-' && is_one_of(word[1], "nztrwxfdpcSse") && word[2] == '\0')
        return test_unary(word[1], take_operand(t));
    return *word != '\0';
}

static int test_and(struct test *t)
{
    int result = test_primary(t);

    while (skip_operand(t, "-a"))
        result &= test_primary(t);
    return result;
}

static int test_or(struct test *t)
{
    int result = test_and(t);

    while (skip_operand(t, "-o"))
        result |= test_and(t);
    return result;
}

static int builtin_test(char **argv)
{
    struct test t = { argv + 1, count_words(argv + 1), 0 };
    int result;

    if (equal(argv[0], "[") && !equal(argv[t.left--], "]"))
        return complain(2, "[: missing ]");
    if (t.left == 0)
        return 1;
    result = test_or(&t);
    if (t.left > 0)
        return complain(2, "%s: %s: unexpected operator", argv[0], t.words[0]);
    return t.failed ? 2 : !result;
}
