/* From text to tokens. An operator of one character is its own token. */

enum {
    END = 256, WORD, IO_NUMBER, AND_IF, OR_IF, END_ARM, APPEND, HERE_TABS, HERE, DUP_IN, DUP_OUT,
    READ_WRITE, CLOBBER
};

/* In the order of the tokens, from AND_IF. */
static const char *const operators[] = {
    "&&", "||", ";;", ">>", "<<-", "<<", "<&", ">&", "<>", ">|", NULL
};

struct source {
    char *text;
    int at;
    int fd;                     /* where more text comes from, or -1 */
    int line;
    int shown;
    int continued;              /* in the middle of a command, for the prompt */
    int has_token, token, token_line;
    char *word;                 /* the token's text */
    struct redirection *pending;    /* here-documents whose text follows this line */
};

static struct source *source;

static void parse_substitution(void);

static void syntax_error(const char *problem)
{
    current_line = source->line;
    fatal("Syntax error: %s", problem);
}

static void read_more(void)
{
    int length = strlen(source->text), n;

    if (interactive)
        write(2, source->continued ? "> " : "$ ", 2);
    source->text = resize(source->text, length + 1025);
    while ((n = read(source->fd, source->text + length, 1024)) < 0 && errno == EINTR)
        run_traps();
    if (n <= 0)
        source->fd = -1;
    source->text[n > 0 ? length + n : length] = '\0';
    note_pid(source->text + length);
}

/* The byte that is `ahead` from here, or 0 at the end. Those before it must not be 0. */
static int peek(int ahead)
{
    if (source->text[source->at + ahead] == '\0' && source->fd >= 0)
        read_more();
    return source->text[source->at + ahead];
}

static int next_char(void)
{
    int c = peek(0);

    source->at += c != '\0';
    source->line += c == '\n';
    source->continued = 1;
    return c;
}

static int at_end_of_source(void)
{
    source->continued = 0;
    return peek(0) == '\0';
}

static void skip_piece(int quoted);

static void skip_until(int closer, int quoted, const char *problem)
{
    while (peek(0) != closer) {
        if (peek(0) == '\0')
            syntax_error(problem);
        if (closer == '\'' || (closer == '`' && peek(0) != '\\'))
            next_char();
        else
            skip_piece(quoted);
    }
    next_char();
}

static void skip_arithmetic(void)
{
    int depth = 0;

    do {
        if (peek(0) == '\0')
            syntax_error("Missing '))'");
        depth += (peek(0) == '(') - (peek(0) == ')');
        skip_piece(1);
    } while (depth > 0);
}

/* Passes one character, or the whole of the quotation or substitution that it opens. */
static void skip_piece(int quoted)
{
    int c = next_char();

    if (c == '\\')
        next_char();
    else if (c == '"' || (c == '\'' && !quoted))
        skip_until(c, 1, "Unterminated quoted string");
    else if (c == '`')
        skip_until(c, 1, "EOF in backquote substitution");
    else if (c == '$' && peek(0) == '{')
        skip_until('}', quoted, "Missing '}'");
    else if (c == '$' && peek(0) == '(' && peek(1) == '(')
        skip_arithmetic();
    else if (c == '$' && peek(0) == '(')
        parse_substitution();
}

/* The length of the piece at p, for the expansion of a word. */
static int piece_length(const char *p, int quoted)
{
    struct source *outer = source, s = { .text = (char *)p, .fd = -1, .line = current_line };

    source = &s;
    skip_piece(quoted);
    source = outer;
    return s.at;
}

static char *without_quotes(const char *word)
{
    struct text t = { 0 };

    for (; *word != '\0'; word++)
        if (!is_one_of(*word, "'\"\\"))
            add_char(&t, *word);
    return finish(&t);
}

/* Replaces the redirection's delimiter with the lines up to it. */
static void read_document(struct redirection *r)
{
    char *delimiter = without_quotes(r->word);
    struct text body = { 0 };

    r->literal = !equal(delimiter, r->word);
    while (peek(0) != '\0') {
        int start = body.length, c;

        while (r->operator == HERE_TABS && peek(0) == '\t')
            next_char();
        while ((c = next_char()) != '\0' && c != '\n')
            add_char(&body, c);
        add_string(&body, "");
        if (equal(body.bytes + start, delimiter)) {
            body.bytes[start] = '\0';
            break;
        }
        if (c == '\n')
            add_char(&body, c);
    }
    r->word = finish(&body);
    free(delimiter);
}

static void skip_blanks(void)
{
    for (;;) {
        if (peek(0) == '\\' && peek(1) == '\n')
            next_char();
        else if (!isblank(peek(0)))
            break;
        next_char();
    }
    if (peek(0) == '#')
        while (peek(0) != '\0' && peek(0) != '\n')
            next_char();
}

static int scan_operator(void)
{
    for (int i = 0; operators[i] != NULL; i++) {
        int n = 0;

        while (operators[i][n] != '\0' && peek(n) == operators[i][n])
            n++;
        if (operators[i][n] == '\0') {
            source->at += n;
            return AND_IF + i;
        }
    }
    return next_char();
}

static int scan_word(void)
{
    int start = source->at;

    while (peek(0) != '\0' && !is_one_of(peek(0), " \t\n;&|<>()"))
        skip_piece(0);
    if (source->at == start + 1 && isdigit(source->text[start]) && is_one_of(peek(0), "<>"))
        return IO_NUMBER;
    return WORD;
}

/* The next token, which stays the next until it is taken. */
static int token(void)
{
    int start, line;

    if (source->has_token)
        return source->token;
    skip_blanks();
    start = source->at;
    line = source->line;
    if (peek(0) == '\0')
        source->token = END;
    else
        source->token = is_one_of(peek(0), "\n;&|<>()") ? scan_operator() : scan_word();
    source->word = strndup(source->text + start, source->at - start);
    source->token_line = line;
    source->has_token = 1;
    if (source->token == '\n' || source->token == END)
        for (; source->pending != NULL; source->pending = source->pending->next_pending)
            read_document(source->pending);
    return source->token;
}

static char *take_token(void)
{
    token();
    source->has_token = 0;
    return source->word;
}
