/*
 * Basic and extended regular expressions, without back-references. A tree is matched against a
 * set of positions at once, giving the set of positions where it can end. So there is no
 * backtracking, and the longest match is the last position of the set.
 */

enum regex_kind {
    RE_EMPTY, RE_BYTE, RE_LINE_START, RE_LINE_END, RE_WORD_START, RE_WORD_END, RE_BOUNDARY,
    RE_BOTH, RE_EITHER, RE_REPEAT
};

struct regex {
    enum regex_kind kind;
    struct regex *left, *right;
    int least, most;            /* for RE_REPEAT; a `most` of -1 is no limit */
    char accepts[256];          /* for RE_BYTE */
};

static int extended, fixed, ignore_case;
static const char *pattern;     /* what is left to parse */
static int open_groups;
static const char *subject;
static int positions;           /* the subject's length plus one */

static struct regex *parse_either(void);

static struct regex *new_regex(enum regex_kind kind, struct regex *left, struct regex *right)
{
    struct regex *r = memset(resize(NULL, sizeof *r), 0, sizeof *r);

    r->kind = kind;
    r->left = left;
    r->right = right;
    return r;
}

/* The length of the operator c if it is at p. In a basic expression it needs a backslash. */
static int operator_at(const char *p, int c)
{
    if (fixed)
        return 0;
    return extended || c == '*' ? *p == c : p[0] == '\\' && p[1] == c ? 2 : 0;
}

static int skip_operator(int c)
{
    int n = operator_at(pattern, c);

    pattern += n;
    return n;
}

static int ends_branch(const char *p)
{
    return *p == '\0' || operator_at(p, '|') || (open_groups > 0 && operator_at(p, ')'));
}

static void accept_byte(struct regex *r, int c, int accepted)
{
    r->accepts[c] = accepted;
    if (ignore_case)
        r->accepts[tolower(c)] = r->accepts[toupper(c)] = accepted;
}

/* Fills r from the list that follows a '[', and returns what follows the list. */
static const char *fill_set(struct regex *r, const char *list, int negated)
{
    const char *rest = NULL;
    int found;

    memset(r->accepts, negated, 256);
    for (int c = 1; c < 256; c++) {
        if ((rest = match_bracket(list, c, 0, &found)) == NULL)
            errx(2, "Unmatched [");
        if (found)
            accept_byte(r, c, !negated);
    }
    return rest;
}

static void parse_escape(struct regex *r)
{
    int c = (unsigned char)*pattern++;

    if (c == '\0')
        errx(2, "Trailing backslash");
    if (c >= '1' && c <= '9')
        errx(2, "back-references are not supported");
    if (c == '<' || c == '>' || c == 'b')
        r->kind = c == '<' ? RE_WORD_START : c == '>' ? RE_WORD_END : RE_BOUNDARY;
    else if (tolower(c) == 'w' || tolower(c) == 's')
        fill_set(r, tolower(c) == 'w' ? "_[:alnum:]]" : "[:space:]]", isupper(c) != 0);
    else
        accept_byte(r, c, 1);
}

static struct regex *parse_atom(int first)
{
    struct regex *r;
    int c;

    if (skip_operator('(')) {
        open_groups++;
        r = parse_either();
        open_groups--;
        if (!skip_operator(')'))
            errx(2, "Unmatched ( or \\(");
        return r;
    }
    r = new_regex(RE_BYTE, NULL, NULL);
    c = (unsigned char)*pattern++;
    if (fixed)
        accept_byte(r, c, 1);
    else if (c == '.')
        memset(r->accepts, 1, 256);
    else if (c == '[')
        pattern = fill_set(r, pattern + (*pattern == '^'), *pattern == '^');
    else if (c == '^' && (extended || first))
        r->kind = RE_LINE_START;
    else if (c == '$' && (extended || ends_branch(pattern)))
        r->kind = RE_LINE_END;
    else if (c == '\\')
        parse_escape(r);
    else
        accept_byte(r, c, 1);
    return r;
}

static int parse_count(int otherwise)
{
    char *end;
    long n = strtol(pattern, &end, 10);

    if (!isdigit(*pattern))
        return otherwise;
    if (n > 32767)
        errx(2, "Regular expression too big");
    pattern = end;
    return n;
}

static struct regex *parse_repeats(struct regex *r)
{
    for (;;) {
        int least = 0, most = -1;

        if (skip_operator('+')) {
            least = 1;
        } else if (skip_operator('?')) {
            most = 1;
        } else if (skip_operator('{')) {
            least = most = parse_count(0);
            if (*pattern == ',') {
                pattern++;
                most = parse_count(-1);
            }
            if (!skip_operator('}') || (most >= 0 && most < least))
                errx(2, "Invalid content of \\{\\}");
        } else if (!skip_operator('*')) {
            return r;
        }
        r = new_regex(RE_REPEAT, r, NULL);
        r->least = least;
        r->most = most;
    }
}

static struct regex *parse_either(void)
{
    struct regex *r = new_regex(RE_EMPTY, NULL, NULL);

    for (int first = 1; !ends_branch(pattern); first = 0) {
        struct regex *atom = parse_atom(first);

        r = new_regex(RE_BOTH, r, atom->kind == RE_LINE_START ? atom : parse_repeats(atom));
    }
    return skip_operator('|') ? new_regex(RE_EITHER, r, parse_either()) : r;
}

static struct regex *compile(const char *text)
{
    pattern = text;
    return parse_either();
}

static int is_word_at(int i)
{
    return i >= 0 && (isalnum(subject[i]) || subject[i] == '_');
}

static int holds_at(enum regex_kind kind, int i)
{
    switch (kind) {
    case RE_LINE_START: return i == 0;
    case RE_LINE_END: return i == positions - 1;
    case RE_WORD_START: return !is_word_at(i - 1) && is_word_at(i);
    case RE_WORD_END: return is_word_at(i - 1) && !is_word_at(i);
    case RE_BOUNDARY: return is_word_at(i - 1) != is_word_at(i);
    default: return 1;
    }
}

static void advance(const struct regex *r, char *set);

static char *copy_set(const char *set)
{
    return memcpy(resize(NULL, positions), set, positions);
}

/* Adds `more` to the set, leaves in `more` only what was new, and says if anything was. */
static int merge(char *set, char *more)
{
    int grew = 0;

    for (int i = 0; i < positions; i++) {
        grew |= more[i] = more[i] && !set[i];
        set[i] |= more[i];
    }
    return grew;
}

static void advance_repeat(const struct regex *r, char *set)
{
    char *frontier;

    for (int n = 0; n < r->least; n++)
        advance(r->left, set);
    frontier = copy_set(set);
    for (int n = r->least; n != r->most; n++) {
        advance(r->left, frontier);
        if (!merge(set, frontier))
            break;
    }
    free(frontier);
}

/* Turns the set of positions where r may start into the set where it then ends. */
static void advance(const struct regex *r, char *set)
{
    if (r->kind == RE_EMPTY || memchr(set, 1, positions) == NULL)
        return;
    if (r->kind == RE_BYTE) {
        for (int i = positions - 1; i > 0; i--)
            set[i] = set[i - 1] && r->accepts[(unsigned char)subject[i - 1]];
        set[0] = 0;
    } else if (r->kind == RE_BOTH) {
        advance(r->left, set);
        advance(r->right, set);
    } else if (r->kind == RE_EITHER) {
        char *other = copy_set(set);

        advance(r->left, set);
        advance(r->right, other);
        merge(set, other);
        free(other);
    } else if (r->kind == RE_REPEAT) {
        advance_repeat(r, set);
    } else {
        for (int i = 0; i < positions; i++)
            set[i] = set[i] && holds_at(r->kind, i);
    }
}
