/* Commands that change the shell itself, and so cannot run in a child. */

typedef int (*builtin)(char **argv);

static int builtin_colon(char **argv)
{
    return 0;
}

static int builtin_cd(char **argv)
{
    int back = argv[1] != NULL && equal(argv[1], "-");
    const char *path = back ? value_of("OLDPWD") : argv[1] != NULL ? argv[1] : value_of("HOME");
    char here[1024] = "";

    getcwd(here, sizeof here);
    if (path != NULL && chdir(path) < 0)
        return complain(2, "cd: can't cd to %s", path);
    if (back)
        dprintf(1, "%s\n", path != NULL ? path : here);
    set_variable("OLDPWD", here);

    /* The kernel is asked for $PWD only when it is used. */
    set_variable("PWD", NULL);
    return 0;
}

static int builtin_pwd(char **argv)
{
    char path[1024];

    if (getcwd(path, sizeof path) == NULL)
        return complain(1, "pwd: %s", strerror(errno));
    return dprintf(1, "%s\n", path) < 0;
}

static int builtin_umask(char **argv)
{
    mode_t old;

    if (argv[1] != NULL && !is_number(argv[1]))
        return complain(2, "umask: Illegal mode: %s", argv[1]);
    old = umask(argv[1] != NULL ? strtol(argv[1], NULL, 8) : 0);
    if (argv[1] != NULL)
        return 0;
    umask(old);
    return dprintf(1, "%04o\n", old) < 0;
}

static int builtin_ulimit(char **argv)
{
    struct rlimit limits;

    if (argv[1] == NULL || !equal(argv[1], "-n"))
        return complain(2, "ulimit: usage: ulimit -n [descriptors]");
    getrlimit(RLIMIT_NOFILE, &limits);
    if (argv[2] == NULL)
        return dprintf(1, "%lu\n", limits.rlim_cur) < 0;
    limits.rlim_cur = to_number(argv[2]);
    return setrlimit(RLIMIT_NOFILE, &limits) < 0 ? complain(2, "ulimit: %s", strerror(errno)) : 0;
}

static int builtin_exec(char **argv)
{
    if (argv[1] != NULL)
        execute(argv + 1);
    return 0;
}

static int builtin_exit(char **argv)
{
    leave(argv[1] != NULL ? to_number(argv[1]) : status);
    return 0;
}

static int builtin_return(char **argv)
{
    int code = argv[1] != NULL ? to_number(argv[1]) : status;

    jump = RETURN;
    return code;
}

/* Also continue. */
static int builtin_break(char **argv)
{
    loops_to_leave = argv[1] != NULL ? to_number(argv[1]) : 1;
    if (loops_to_leave > loop_depth)
        loops_to_leave = loop_depth;
    if (loops_to_leave > 0)
        jump = equal(argv[0], "break") ? BREAK : CONTINUE;
    return 0;
}

static int builtin_eval(char **argv)
{
    run_text(join(argv + 1, " "));
    return argv[1] != NULL ? status : 0;
}

static int builtin_dot(char **argv)
{
    if (argv[1] == NULL)
        return 0;
    run_text(temporary(read_script(argv[1])));
    if (jump == RETURN)
        jump = NO_JUMP;
    return status;
}

static int list_variables(int exported_only)
{
    for (struct variable *v = variables; v != NULL; v = v->next)
        if (v->value != NULL && (v->exported || !exported_only))
            dprintf(1, "%s%s='%s'\n", exported_only ? "export " : "", v->name, v->value);
    return 0;
}

static char *checked_name(const char *word)
{
    if (!is_name(word) && !is_assignment(word))
        fatal("%s: bad variable name", word);
    return name_in(word);
}

static int builtin_export(char **argv)
{
    if (argv[1] == NULL || equal(argv[1], "-p"))
        return list_variables(1);
    while (*++argv != NULL) {
        variable(checked_name(*argv))->exported = 1;
        assign(*argv);
    }
    return 0;
}

static int builtin_local(char **argv)
{
    while (*++argv != NULL) {
        hide(checked_name(*argv));
        assign(*argv);
    }
    return 0;
}

static int builtin_unset(char **argv)
{
    int functions = 0;

    while (*++argv != NULL) {
        if (**argv == '-')
            functions = equal(*argv, "-f");
        else if (functions)
            variable(*argv)->function = NULL;
        else
            set_variable(checked_name(*argv), NULL)->exported = 0;
    }
    return 0;
}

static int *option_flag(int letter)
{
    switch (letter) {
    case 'C': return &option_C;
    case 'c': return &option_c;
    case 'e': return &option_e;
    case 'f': return &option_f;
    case 'u': return &option_u;
    case 'x': return &option_x;
    }
    fatal("Illegal option -%c", letter);
    return NULL;
}

/* Sets the options such as -e and +e, and returns the words after them. */
static char **parse_options(char **words)
{
    for (; *words != NULL && is_one_of(**words, "-+"); words++) {
        if (equal(*words, "--"))
            return words + 1;
        for (char *letter = *words + 1; *letter != '\0'; letter++)
            *option_flag(*letter) = **words == '-';
    }
    return words;
}

static int builtin_set(char **argv)
{
    char **rest = parse_options(argv + 1);

    if (argv[1] == NULL)
        return list_variables(0);
    if (*rest != NULL || equal(rest[-1], "--")) {
        arguments = allocate((count_words(rest) + 1) * sizeof *arguments);
        for (int i = 0; rest[i] != NULL; i++)
            arguments[i] = strdup(rest[i]);
    }
    return 0;
}

static int builtin_shift(char **argv)
{
    int n = argv[1] != NULL ? to_number(argv[1]) : 1;

    if (n > count_words(arguments))
        fatal("shift: can't shift that many");
    arguments += n;
    return 0;
}

/* Reads a byte at a time, so that what follows the line is left for the next reader. */
static int read_line(struct text *line, int raw)
{
    char c;

    while (read(0, &c, 1) == 1) {
        if (c == '\n')
            return 1;
        if (c == '\\') {
            if (!raw && (read(0, &c, 1) != 1 || c == '\n'))
                continue;
            add_char(line, '\\');
        }
        add_char(line, c);
    }
    return 0;
}

static char *skip_separating_blanks(char *p, const char *separators)
{
    while (isspace(*p) && is_one_of(*p, separators))
        p++;
    return p;
}

/* Takes one field from the line at *rest, or all that is left of it. */
static char *take_field(char **rest, int all)
{
    const char *separators = field_separators();
    char *start = skip_separating_blanks(*rest, separators), *p = start, *end = start;

    while (*p != '\0' && (all || !is_one_of(*p, separators))) {
        int blank = isspace(*p) && is_one_of(*p, separators);

        p += p[0] == '\\' && p[1] != '\0' ? 2 : 1;
        if (!blank)
            end = p;
    }
    p = skip_separating_blanks(p, separators);
    *rest = p + is_one_of(*p, separators);
    return unescape(temporary(strndup(start, end - start)));
}

static int builtin_read(char **argv)
{
    struct text line = { 0 };
    int raw = 0, whole;
    char *rest;

    while (*++argv != NULL && **argv == '-') {
        if (equal(*argv, "-r"))
            raw = 1;
        else if (equal(*argv, "-p") && argv[1] != NULL)
            dprintf(2, "%s", *++argv);
        else
            return complain(2, "read: Illegal option %s", *argv);
    }
    if (*argv == NULL)
        return complain(2, "read: arg count");
    whole = read_line(&line, raw);
    for (rest = temporary(finish(&line)); *argv != NULL; argv++)
        set_variable(checked_name(*argv), take_field(&rest, argv[1] == NULL));
    return !whole;
}

/* Assignments in front of a special builtin last, and a failed redirection of one is fatal. */
static const struct builtin {
    const char *name;
    builtin run;
    int special;
} builtins[] = {
    { ":", builtin_colon, 1 }, { ".", builtin_dot, 1 }, { "break", builtin_break, 1 },
    { "continue", builtin_break, 1 }, { "eval", builtin_eval, 1 }, { "exec", builtin_exec, 1 },
    { "exit", builtin_exit, 1 }, { "export", builtin_export, 1 }, { "local", builtin_local, 1 },
    { "return", builtin_return, 1 }, { "set", builtin_set, 1 }, { "shift", builtin_shift, 1 },
    { "trap", builtin_trap, 1 }, { "unset", builtin_unset, 1 }, { "[", builtin_test, 0 },
    { "cd", builtin_cd, 0 }, { "kill", builtin_kill, 0 }, { "printf", builtin_printf, 0 },
    { "pwd", builtin_pwd, 0 }, { "read", builtin_read, 0 }, { "test", builtin_test, 0 },
    { "ulimit", builtin_ulimit, 0 }, { "umask", builtin_umask, 0 }, { "wait", builtin_wait, 0 },
    { NULL, NULL, 0 }
};

static const struct builtin *find_builtin(const char *name)
{
    for (const struct builtin *b = builtins; b->name != NULL; b++)
        if (equal(b->name, name))
            return b;
    return NULL;
}
