/* Variables and functions. */

struct variable {
    struct variable *next;
    char *name;
    char *value;                /* NULL if it is unset */
    int exported;
    struct node *function;
};

static struct variable *variables;

/* Old values, hidden by `local` or by an assignment in front of a builtin. Newest first. */
static struct variable *hidden;

static int name_length(const char *s)
{
    int n = 0;

    while (isalpha(s[n]) || s[n] == '_' || (n > 0 && isdigit(s[n])))
        n++;
    return n;
}

static int is_name(const char *s)
{
    return *s != '\0' && s[name_length(s)] == '\0';
}

static int is_assignment(const char *word)
{
    return *word != '=' && word[name_length(word)] == '=';
}

static struct variable **link_to(const char *name)
{
    struct variable **link = &variables;

    while (*link != NULL && strcmp((*link)->name, name) != 0)
        link = &(*link)->next;
    return link;
}

static struct variable *variable(const char *name)
{
    struct variable **link = link_to(name);

    if (*link == NULL) {
        *link = allocate(sizeof **link);
        (*link)->name = strdup(name);
    }
    return *link;
}

static char *value_of(const char *name)
{
    struct variable *v = *link_to(name);

    return v != NULL ? v->value : NULL;
}

static struct variable *set_variable(const char *name, const char *value)
{
    struct variable *v = variable(name);
    char *old = v->value;

    v->value = value != NULL ? strdup(value) : NULL;
    free(old);
    return v;
}

/* The NAME of "NAME=value" or of "NAME". */
static char *name_in(const char *word)
{
    return temporary(strndup(word, strcspn(word, "=")));
}

static struct variable *assign(const char *word)
{
    const char *equals = strchr(word, '=');

    return equals != NULL ? set_variable(name_in(word), equals + 1) : variable(word);
}

static void hide(const char *name)
{
    struct variable *old = allocate(sizeof *old);

    *old = *variable(name);
    if (old->value != NULL)
        old->value = strdup(old->value);
    old->next = hidden;
    hidden = old;
}

static void unhide(struct variable *mark)
{
    while (hidden != mark) {
        struct variable *old = hidden;

        hidden = old->next;
        set_variable(old->name, old->value)->exported = old->exported;
        free(old->value);
        free(old);
    }
}

static const char *field_separators(void)
{
    const char *set = value_of("IFS");

    return set != NULL ? set : " \t\n";
}

static void import_environment(void)
{
    for (char **entry = environ; entry != NULL && *entry != NULL; entry++)
        if (is_assignment(*entry))
            assign(*entry)->exported = 1;
    if (value_of("PATH") == NULL)
        set_variable("PATH", "/usr/bin:/bin");
    set_variable("IFS", " \t\n");
}

static char **build_environment(void)
{
    struct list entries = { allocate(sizeof(char *)), 0 };

    for (struct variable *v = variables; v != NULL; v = v->next) {
        char *parts[] = { v->name, v->value, NULL };

        if (v->exported && v->value != NULL)
            append(&entries, join(parts, "="));
    }
    return temporary(entries.items);
}
