/*
 * From a word as it was typed to its fields: substitution, splitting, globbing and the removal
 * of quotes. A field is built as a pattern, with a backslash before each quoted special byte.
 */

struct expansion {
    struct text field;
    int started;                /* there is a field, though it may be empty, as "" is */
    int after_blank;            /* white space has just ended a field */
    struct list *fields;        /* NULL where a word is not split */
};

/* Where the text stands. The word of an unquoted ${x:-word} is split, as a value is. */
enum context { BARE, IN_BRACES, QUOTED, DOCUMENT };

static void expand_into(struct expansion *x, const char *p, enum context context);

static void put_char(struct expansion *x, char c, int quoted)
{
    if (quoted && is_one_of(c, "\\*?[]!-"))
        add_char(&x->field, '\\');
    add_char(&x->field, c);
    x->started = 1;
    x->after_blank = 0;
}

static void end_field(struct expansion *x)
{
    if (x->started)
        glob(temporary(finish(&x->field)), x->fields);
    x->started = 0;
}

/* Adds the result of a substitution, which is split at $IFS unless it is quoted. */
static void put_value(struct expansion *x, const char *value, int quoted)
{
    const char *separators = quoted || x->fields == NULL ? "" : field_separators();

    for (; *value != '\0'; value++) {
        if (!is_one_of(*value, separators)) {
            put_char(x, *value, quoted || *value == '\\');
            continue;
        }
        if (isspace(*value)) {
            x->after_blank |= x->started;
        } else {
            x->started |= !x->after_blank;
            x->after_blank = 0;
        }
        end_field(x);
    }
}

/* $@ gives a field for each argument, even in quotes. */
static void put_arguments(struct expansion *x, int quoted)
{
    for (int i = 0; arguments[i] != NULL; i++) {
        if (i > 0)
            end_field(x);
        x->started |= quoted;
        put_value(x, arguments[i], quoted);
    }
}

static char *expand_unsplit(const char *word, enum context context)
{
    struct expansion x = { 0 };

    expand_into(&x, word, context);
    return temporary(finish(&x.field));
}

static char *expand_pattern(const char *word) { return expand_unsplit(word, BARE); }
static char *expand_word(const char *word) { return unescape(expand_pattern(word)); }
static char *expand_document(const char *text) { return unescape(expand_unsplit(text, DOCUMENT)); }

/* The value of a variable or a special parameter, or NULL if it is unset. */
static const char *parameter(const char *name)
{
    char separator[2] = { '\0', '\0' };

    switch (*name) {
    case '?': return number_text(status);
    case '$': return number_text(shell_pid != 0 ? shell_pid : getpid());
    case '!': return last_job != 0 ? number_text(last_job) : NULL;
    case '#': return number_text(count_words(arguments));
    case '@': case '*':
        separator[0] = field_separators()[0];
        return join(arguments, separator);
    }
    if (isdigit(*name)) {
        int n = atoi(name);

        return n == 0 ? shell_name : n <= count_words(arguments) ? arguments[n - 1] : NULL;
    }
    if (value_of(name) == NULL && equal(name, "PWD"))
        return getcwd(temporary(allocate(1024)), 1024);
    return value_of(name);
}

static const char *required_parameter(const char *name)
{
    const char *value = parameter(name);

    if (value == NULL && option_u)
        fatal("%s: parameter not set", name);
    return value != NULL ? value : "";
}

static void put_parameter(struct expansion *x, const char *name, int quoted)
{
    if (x->fields != NULL && (*name == '@' || (*name == '*' && !quoted)))
        put_arguments(x, quoted);
    else
        put_value(x, required_parameter(name), quoted);
}

static char *parameter_name(const char *p, int braced)
{
    int n = is_one_of(*p, "?$!#@*0123456789") ? 1 : name_length(p);

    while (braced && isdigit(*p) && isdigit(p[n]))
        n++;
    return temporary(strndup(p, n));
}

/* ${x#pattern} and ${x%pattern}. A doubled operator removes the longest match. */
static char *trim(const char *name, const char *operator)
{
    int longest = operator[1] == operator[0];
    char *pattern = expand_pattern(operator + 1 + longest);
    char *value = temporary(strdup(required_parameter(name)));
    int length = strlen(value);

    for (int i = 0; i <= length; i++) {
        int n = longest ? length - i : i;

        if (*operator == '#' && matches(pattern, temporary(strndup(value, n))))
            return value + n;
        if (*operator == '%' && matches(pattern, value + length - n)) {
            value[length - n] = '\0';
            break;
        }
    }
    return value;
}

/* ${x-word}, ${x+word}, ${x=word} and ${x?word}. After a colon, empty counts as unset. */
static void put_choice(struct expansion *x, const char *name, const char *p, int quoted)
{
    const char *value = parameter(name);
    int colon = *p == ':', operator = p[colon];
    int missing = value == NULL || (colon && *value == '\0');

    if (!is_one_of(operator, "-+=?"))
        fatal("Bad substitution");
    p += colon + 1;
    if (operator == (missing ? '-' : '+'))
        expand_into(x, p, quoted ? QUOTED : IN_BRACES);
    else if (missing && operator == '?')
        fatal("%s: %s", name, *p != '\0' ? expand_word(p) : "parameter not set or null");
    else if (missing && operator == '=')
        put_value(x, set_variable(name, expand_word(p))->value, quoted);
    else if (!missing)
        put_parameter(x, name, quoted);
}

static void put_braces(struct expansion *x, const char *inside, int quoted)
{
    int measure = inside[0] == '#' && inside[1] != '\0';
    char *name = parameter_name(inside + measure, 1);
    const char *rest = inside + measure + strlen(name);

    if (*name == '\0' || (measure && *rest != '\0'))
        fatal("Bad substitution");
    if (measure)
        put_value(x, number_text(strlen(required_parameter(name))), quoted);
    else if (*rest == '\0')
        put_parameter(x, name, quoted);
    else if (*rest == '#' || *rest == '%')
        put_value(x, trim(name, rest), quoted);
    else
        put_choice(x, name, rest, quoted);
}

/* Returns what is inside the piece at *p, between its opener and closer, and passes the piece. */
static char *take_inside(const char **p, int opener, int closer, int quoted)
{
    int n = piece_length(*p, quoted);
    char *inside = temporary(strndup(*p + opener, n - opener - closer));

    *p += n;
    return inside;
}

static const char *put_dollar(struct expansion *x, const char *p, int quoted)
{
    if (p[1] == '{') {
        put_braces(x, take_inside(&p, 2, 1, quoted), quoted);
    } else if (p[1] == '(' && p[2] == '(') {
        char *expression = unescape(expand_unsplit(take_inside(&p, 3, 2, quoted), QUOTED));

        put_value(x, number_text(arithmetic(expression)), quoted);
    } else if (p[1] == '(') {
        put_value(x, output_of(take_inside(&p, 2, 1, quoted)), quoted);
    } else {
        char *name = parameter_name(++p, 0);

        if (*name == '\0')
            put_char(x, '$', quoted);
        else
            put_parameter(x, name, quoted);
        p += strlen(name);
    }
    return p;
}

static const char *put_backquotes(struct expansion *x, const char *p, int quoted)
{
    char *commands = take_inside(&p, 1, 1, quoted), *to = commands;

    for (char *from = commands; *from != '\0'; *to++ = *from++)
        from += *from == '\\' && is_one_of(from[1], quoted ? "$`\\\"" : "$`\\");
    *to = '\0';
    put_value(x, output_of(commands), quoted);
    return p;
}

static const char *put_quotation(struct expansion *x, const char *p)
{
    int single = *p == '\'';
    char *inside = take_inside(&p, 1, 1, 0);

    /* Quotes make a field even of nothing, but "$@" with no arguments makes none. */
    x->started |= single || !(equal(inside, "$@") || equal(inside, "${@}"));
    if (single)
        put_value(x, inside, 1);
    else
        expand_into(x, inside, QUOTED);
    return p;
}

static int is_escape(const char *p, enum context context)
{
    if (*p != '\\' || p[1] == '\0')
        return 0;
    return context < QUOTED || is_one_of(p[1], context == QUOTED ? "$`\\\n\"" : "$`\\\n");
}

static void expand_into(struct expansion *x, const char *p, enum context context)
{
    int quoted = context >= QUOTED;

    if (!quoted && p[0] == '~' && (p[1] == '\0' || p[1] == '/') && value_of("HOME") != NULL) {
        put_value(x, value_of("HOME"), 1);
        p++;
    }
    while (*p != '\0') {
        if (is_escape(p, context)) {
            if (p[1] != '\n')
                put_char(x, p[1], 1);
            p += 2;
        } else if ((*p == '\'' && !quoted) || (*p == '"' && context != DOCUMENT)) {
            p = put_quotation(x, p);
        } else if (*p == '$') {
            p = put_dollar(x, p, quoted);
        } else if (*p == '`') {
            p = put_backquotes(x, p, quoted);
        } else if (context == IN_BRACES) {
            char one[2] = { *p++, '\0' };

            put_value(x, one, 0);
        } else {
            put_char(x, *p, quoted || *p == '\\');
            p++;
        }
    }
}

/* The fields of all the words, as an argv. */
static char **expand_words(struct list *words)
{
    struct list fields = { allocate(sizeof(char *)), 0 };

    for (int i = 0; i < words->count; i++) {
        struct expansion x = { .fields = &fields };
        char *word = words->items[i];

        /* export x=$y is an assignment, so its value is not split. */
        if (i > 0 && (equal(words->items[0], "export") || equal(words->items[0], "local")) &&
            is_assignment(word)) {
            append(&fields, expand_word(word));
        } else {
            expand_into(&x, word, BARE);
            end_field(&x);
        }
    }
    return temporary(fields.items);
}
