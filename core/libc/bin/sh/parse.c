/* From tokens to a tree, by recursive descent. */

static struct node *parse_list(int one_line);
static struct node *parse_command(void);

static struct node *new_node(enum node_kind kind, struct node *left)
{
    struct node *n = allocate(sizeof *n);

    n->kind = kind;
    n->left = left;
    n->line = left != NULL ? left->line : source->token_line;
    n->shown = source->shown;
    return n;
}

/* Whether the next token is this operator or reserved word. */
static int looking_at(const char *text)
{
    token();
    return equal(source->word, text);
}

static int skip(const char *text)
{
    if (!looking_at(text))
        return 0;
    free(take_token());
    return 1;
}

static void skip_newlines(void)
{
    while (skip("\n"))
        continue;
}

static void unexpected(const char *wanted)
{
    int t = token();
    const char *quote = t == END || t == '\n' ? "" : "\"";
    const char *found = t == END ? "end of file" : t == '\n' ? "newline" : source->word;

    current_line = source->token_line;
    if (wanted == NULL)
        fatal("Syntax error: %s%s%s unexpected", quote, found, quote);
    fatal("Syntax error: %s%s%s unexpected (expecting \"%s\")", quote, found, quote, wanted);
}

static void expect(const char *text)
{
    if (!skip(text))
        unexpected(text);
}

static char *expect_word(void)
{
    if (token() != WORD && token() != IO_NUMBER)
        unexpected(NULL);
    return take_token();
}

static int at_end_of_list(void)
{
    static const char *const closers[] = {
        ")", "}", ";;", "then", "else", "elif", "fi", "do", "done", "esac", NULL
    };

    for (int i = 0; closers[i] != NULL; i++)
        if (looking_at(closers[i]))
            return 1;
    return token() == END;
}

/* Returns 0 if no redirection comes next. */
static int parse_redirection(struct node *n)
{
    struct redirection *r, **link = &n->redirections;
    int t = token();

    if (t != IO_NUMBER && t != '<' && t != '>' && t < APPEND)
        return 0;
    r = allocate(sizeof *r);
    r->fd = t == IO_NUMBER ? atoi(take_token()) : source->word[0] == '>';
    r->operator = token();
    take_token();
    r->word = expect_word();
    while (*link != NULL)
        link = &(*link)->next;
    *link = r;
    if (r->operator == HERE || r->operator == HERE_TABS) {
        for (link = &source->pending; *link != NULL; link = &(*link)->next_pending)
            continue;
        *link = r;
    }
    return 1;
}

/* A list that may not be empty, and the word that closes it, if one is given. */
static struct node *parse_body(const char *closer)
{
    struct node *body = parse_list(0);

    if (body == NULL)
        unexpected(token() == END ? closer : NULL);
    if (closer != NULL)
        expect(closer);
    return body;
}

static void parse_if(struct node *n)
{
    n->kind = IF;
    n->left = parse_body("then");
    n->right = parse_body(NULL);
    if (skip("elif"))
        parse_if(n->otherwise = new_node(IF, NULL));
    else if (skip("else"))
        n->otherwise = parse_body("fi");
    else
        expect("fi");
}

static void parse_while(struct node *n, enum node_kind kind)
{
    n->kind = kind;
    n->left = parse_body("do");
    n->right = parse_body("done");
}

static void parse_for(struct node *n)
{
    n->kind = FOR;
    if (token() != WORD || !is_name(source->word))
        syntax_error("Bad for loop variable");
    n->name = take_token();
    skip_newlines();
    if (!skip("in"))
        append(&n->words, "\"$@\"");
    else
        while (token() == WORD)
            append(&n->words, take_token());
    skip(";");
    skip_newlines();
    expect("do");
    n->right = parse_body("done");
}

static void parse_case(struct node *n)
{
    struct node **link = &n->left;

    n->kind = CASE;
    n->name = expect_word();
    skip_newlines();
    expect("in");
    for (skip_newlines(); !skip("esac"); skip_newlines()) {
        struct node *arm = *link = new_node(CASE, NULL);

        skip("(");
        do {
            append(&arm->words, expect_word());
        } while (skip("|"));
        expect(")");
        arm->right = parse_list(0);
        if (!looking_at("esac"))
            expect(";;");
        link = &arm->next;
    }
}

static void parse_function(struct node *n)
{
    n->kind = FUNCTION;
    n->name = n->words.items[0];
    expect(")");
    if (!is_name(n->name))
        syntax_error("Bad function name");
    skip_newlines();
    n->left = parse_command();
}

static void parse_simple(struct node *n)
{
    if (at_end_of_list())
        unexpected(NULL);
    do {
        while (token() == WORD) {
            char *word = take_token();

            append(n->words.count == 0 && is_assignment(word) ? &n->assignments : &n->words, word);
        }
    } while (parse_redirection(n));
    if (n->words.count + n->assignments.count == 0 && n->redirections == NULL)
        unexpected(NULL);
    if (n->words.count == 1 && skip("("))
        parse_function(n);
}

static struct node *parse_command(void)
{
    struct node *n;

    token();
    n = new_node(SIMPLE, NULL);
    if (skip("(")) {
        n->kind = SUBSHELL;
        n->left = parse_body(")");
    } else if (skip("{")) {
        n->kind = GROUP;
        n->left = parse_body("}");
    } else if (skip("if")) {
        parse_if(n);
    } else if (skip("while")) {
        parse_while(n, WHILE);
    } else if (skip("until")) {
        parse_while(n, UNTIL);
    } else if (skip("for")) {
        parse_for(n);
    } else if (skip("case")) {
        parse_case(n);
    } else {
        parse_simple(n);
    }
    while (parse_redirection(n))
        continue;
    return n;
}

static struct node *parse_pipeline(void)
{
    struct node *first;

    if (skip("!"))
        return new_node(NOT, parse_pipeline());
    first = parse_command();
    for (struct node *stage = first; skip("|"); stage = stage->next) {
        skip_newlines();
        stage->next = parse_command();
    }
    return first->next != NULL ? new_node(PIPELINE, first) : first;
}

static struct node *parse_and_or(void)
{
    struct node *n = parse_pipeline();

    while (token() == AND_IF || token() == OR_IF) {
        n = new_node(token() == AND_IF ? AND : OR, n);
        take_token();
        skip_newlines();
        n->right = parse_pipeline();
    }
    return n;
}

/* Commands joined by ; and &, and by newlines unless `one_line`. NULL if there are none. */
static struct node *parse_list(int one_line)
{
    struct node *list = NULL, **tail = &list;
    int more = 1;

    while (more) {
        struct node *n;

        if (!one_line)
            skip_newlines();
        if (at_end_of_list() || token() == '\n')
            break;
        n = parse_and_or();
        if (skip("&"))
            n = new_node(BACKGROUND, n);
        else
            more = skip(";") || token() == '\n';
        if (*tail != NULL) {
            *tail = new_node(SEQUENCE, *tail);
            tail = &(*tail)->right;
        }
        *tail = n;
    }
    return list;
}

static struct node *parse_line(void)
{
    struct node *n = parse_list(1);

    if (!skip("\n") && token() != END)
        unexpected(NULL);
    return n;
}

/* Only a parse can tell which ')' ends a $( ). The tree is made again when it is run. */
static void parse_substitution(void)
{
    struct redirection *pending = source->pending;

    source->pending = NULL;
    next_char();
    parse_list(0);
    expect(")");
    source->pending = pending;
}
