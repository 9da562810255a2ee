/* $(( )): C's integer expressions, by precedence climbing. */

struct expression {
    const char *text, *at;
    int skipping;               /* above 0 in the side of &&, || or ?: that is not taken */
};

/* Longer operators come first. The code is what `apply` switches on. */
static const struct binary {
    const char *text;
    int precedence, code;
} binaries[] = {
    { "||", 1, 'o' }, { "&&", 2, 'a' }, { "==", 6, '=' }, { "!=", 6, '!' }, { "<=", 7, 'l' },
    { ">=", 7, 'g' }, { "<<", 8, 'L' }, { ">>", 8, 'R' }, { "|", 3, '|' }, { "^", 4, '^' },
    { "&", 5, '&' }, { "<", 7, '<' }, { ">", 7, '>' }, { "+", 9, '+' }, { "-", 9, '-' },
    { "*", 10, '*' }, { "/", 10, '/' }, { "%", 10, '%' }, { NULL, 0, 0 }
};

static long evaluate(struct expression *e);

static void bad_expression(struct expression *e, const char *problem)
{
    fatal("arithmetic expression: %s: \"%s\"", problem, e->text);
}

static int next_symbol(struct expression *e)
{
    while (isspace(*e->at))
        e->at++;
    return *e->at;
}

static int skip_symbol(struct expression *e, int c)
{
    if (next_symbol(e) != c)
        return 0;
    e->at++;
    return 1;
}

static const struct binary *next_binary(struct expression *e)
{
    int c = next_symbol(e);

    for (const struct binary *b = binaries; b->text != NULL; b++)
        if (b->text[0] == c && (b->text[1] == '\0' || b->text[1] == e->at[1]))
            return b;
    return NULL;
}

static long apply(struct expression *e, int code, long a, long b)
{
    if ((code == '/' || code == '%') && b == 0) {
        if (!e->skipping)
            bad_expression(e, "division by zero");
        return 0;
    }
    switch (code) {
    case 'o': return a || b;
    case 'a': return a && b;
    case '=': return a == b;
    case '!': return a != b;
    case 'l': return a <= b;
    case 'g': return a >= b;
    case '<': return a < b;
    case '>': return a > b;
    case 'L': return (unsigned long)a << (b & 63);
    case 'R': return a >> (b & 63);
    case '|': return a | b;
    case '^': return a ^ b;
    case '&': return a & b;
    case '+': return a + b;
    case '-': return a - b;
    case '*': return a * b;
    case '/': return a / b;
    }
    return a % b;
}

static long numeric_value(const char *name)
{
    char *text = value_of(name), *end;
    long n;

    if (text == NULL)
        return 0;
    n = strtol(text, &end, 0);
    if (end[strspn(end, " \t\n")] != '\0')
        fatal("Illegal number: %s", text);
    return n;
}

/* A variable's value, or an assignment to it such as n = 1 or n += 2. */
static long evaluate_variable(struct expression *e)
{
    char *name = temporary(strndup(e->at, name_length(e->at)));
    const struct binary *b;
    long n;

    e->at += strlen(name);
    b = next_binary(e);
    if (b == NULL && skip_symbol(e, '=')) {
        n = evaluate(e);
    } else if (b != NULL && e->at[strlen(b->text)] == '=') {
        e->at += strlen(b->text) + 1;
        n = evaluate(e);
        n = apply(e, b->code, numeric_value(name), n);
    } else {
        return numeric_value(name);
    }
    if (!e->skipping)
        set_variable(name, number_text(n));
    return n;
}

static long evaluate_unary(struct expression *e)
{
    char *end;
    long n;

    if (skip_symbol(e, '+'))
        return evaluate_unary(e);
    if (skip_symbol(e, '-'))
        return -evaluate_unary(e);
    if (skip_symbol(e, '!'))
        return !evaluate_unary(e);
    if (skip_symbol(e, '~'))
        return ~evaluate_unary(e);
    if (skip_symbol(e, '(')) {
        n = evaluate(e);
        if (!skip_symbol(e, ')'))
            bad_expression(e, "expecting ')'");
        return n;
    }
    if (name_length(e->at) > 0)
        return evaluate_variable(e);
    if (!isdigit(*e->at))
        bad_expression(e, "expecting primary");
    n = strtol(e->at, &end, 0);
    e->at = end;
    return n;
}

static long evaluate_binary(struct expression *e, int lowest)
{
    long left = evaluate_unary(e), right;
    const struct binary *b;

    while ((b = next_binary(e)) != NULL && b->precedence >= lowest) {
        int decided = (b->code == 'o' && left) || (b->code == 'a' && !left);

        e->at += strlen(b->text);
        e->skipping += decided;
        right = evaluate_binary(e, b->precedence + 1);
        e->skipping -= decided;
        left = apply(e, b->code, left, right);
    }
    return left;
}

static long evaluate_branch(struct expression *e, int taken)
{
    long n;

    e->skipping += !taken;
    n = evaluate(e);
    e->skipping -= !taken;
    return n;
}

static long evaluate(struct expression *e)
{
    long condition = evaluate_binary(e, 1), yes, no;

    if (!skip_symbol(e, '?'))
        return condition;
    yes = evaluate_branch(e, condition != 0);
    if (!skip_symbol(e, ':'))
        bad_expression(e, "expecting ':'");
    no = evaluate_branch(e, condition == 0);
    return condition ? yes : no;
}

static long arithmetic(const char *text)
{
    struct expression e = { text, text, 0 };
    long n = evaluate(&e);

    if (next_symbol(&e) != '\0')
        bad_expression(&e, "expecting EOF");
    return n;
}
