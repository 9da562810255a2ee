/*
 * Running the tree. `last` says that this process is a child with nothing more to do, so it can
 * become the program, and need not fork again.
 */

static void make_assignments(struct node *n, int export)
{
    for (int i = 0; i < n->assignments.count; i++) {
        char *word = n->assignments.items[i], *value = expand_word(strchr(word, '=') + 1);

        set_variable(name_in(word), value)->exported |= export;
        if (option_x)
            dprintf(2, "+ %s=%s\n", name_in(word), value);
    }
}

/* The child redirects between fork and exec, so the shell's own descriptors never change. */
static void run_program(struct node *n, char **argv, int last)
{
    int pid = last && traps[0] == NULL ? 0 : fork_shell();

    if (pid == 0) {
        if (!redirect(n->redirections, 0))
            leave(2);
        make_assignments(n, 1);
        execute(argv);
    }
    status = wait_for(pid);
}

static void call_function(struct node *body, char **argv)
{
    char **outer_arguments = arguments;
    int outer_loops = loop_depth;

    arguments = argv + 1;
    loop_depth = 0;
    run(body, 0);
    jump = NO_JUMP;
    arguments = outer_arguments;
    loop_depth = outer_loops;
}

static void run_special(struct node *n, char **argv, builtin command, int last)
{
    int is_exec = command == builtin_exec;

    /* The redirections of exec are never undone: that is what it is for. */
    if (!redirect(n->redirections, !last && !is_exec)) {
        status = 2;
        if (!interactive)
            leave(status);
        return;
    }
    make_assignments(n, is_exec && argv[1] != NULL);
    status = command(argv);
}

/* A function or an ordinary builtin. Assignments in front of it last only while it runs. */
static void run_inside(struct node *n, char **argv, struct node *function, const struct builtin *b)
{
    struct variable *mark = hidden;

    for (int i = 0; i < n->assignments.count; i++)
        hide(name_in(n->assignments.items[i]));
    make_assignments(n, 1);
    if (function != NULL)
        call_function(function, argv);
    else
        status = b->run(argv);
    unhide(mark);
}

static void run_simple(struct node *n, int last)
{
    const struct builtin *b;
    struct variable *v;
    struct node *function;
    char **argv;

    substitution_status = 0;
    argv = expand_words(&n->words);
    if (argv[0] == NULL) {
        make_assignments(n, 0);
        status = redirect(n->redirections, !last) ? substitution_status : 2;
        return;
    }
    if (option_x)
        dprintf(2, "+ %s\n", join(argv, " "));
    b = find_builtin(argv[0]);
    v = *link_to(argv[0]);
    function = v != NULL ? v->function : NULL;
    if (b != NULL && b->special)
        run_special(n, argv, b->run, last);
    else if (b == NULL && function == NULL)
        run_program(n, argv, last);
    else if (redirect(n->redirections, !last))
        run_inside(n, argv, function, b);
    else
        status = 2;
}

static void run_subshell(struct node *n, int last)
{
    int pid = last && traps[0] == NULL ? 0 : fork_shell();

    if (pid == 0) {
        if (!redirect(n->redirections, 0))
            leave(2);
        run_and_leave(n->left);
    }
    status = wait_for(pid);
}

static int succeeds(struct node *n)
{
    testing++;
    run(n, 0);
    testing--;
    return status == 0;
}

/* Takes a break or continue that is meant for this loop. Returns whether the loop ends. */
static int loop_ends(void)
{
    int ends = jump == BREAK;

    if (jump == NO_JUMP)
        return 0;
    if (jump == RETURN || --loops_to_leave > 0)
        return 1;
    jump = NO_JUMP;
    return ends;
}

static void run_while(struct node *n)
{
    int result = 0;

    loop_depth++;
    do {
        if (succeeds(n->left) != (n->kind == WHILE) && jump == NO_JUMP)
            break;
        run(n->right, 0);
        result = status;
    } while (!loop_ends());
    loop_depth--;
    status = result;
}

static void run_for(struct node *n)
{
    char **values = expand_words(&n->words);

    if (*values == NULL)
        status = 0;
    loop_depth++;
    for (; *values != NULL; values++) {
        set_variable(n->name, *values);
        run(n->right, 0);
        if (loop_ends())
            break;
    }
    loop_depth--;
}

static struct node *chosen_arm(struct node *n)
{
    char *subject = expand_word(n->name);

    for (struct node *arm = n->left; arm != NULL; arm = arm->next)
        for (int i = 0; i < arm->words.count; i++)
            if (matches(expand_pattern(arm->words.items[i]), subject))
                return arm->right;
    return NULL;
}

static void dispatch(struct node *n, int last)
{
    switch (n->kind) {
    case SIMPLE:
        run_simple(n, last);
        break;
    case PIPELINE:
        run_pipeline(n->left, 0);
        break;
    case BACKGROUND:
        run_pipeline(n->left->kind == PIPELINE ? n->left->left : n->left, 1);
        break;
    case SUBSHELL:
        run_subshell(n, last);
        break;
    case GROUP:
        run(n->left, last);
        break;
    case SEQUENCE:
        for (; n->kind == SEQUENCE; n = n->right)
            run(n->left, 0);
        run(n, last);
        break;
    case AND: case OR:
        if (succeeds(n->left) == (n->kind == AND))
            run(n->right, last);
        break;
    case NOT:
        succeeds(n->left);
        if (jump == NO_JUMP)
            status = !status;
        break;
    case IF:
        run(succeeds(n->left) ? n->right : n->otherwise, last);
        break;
    case WHILE: case UNTIL:
        run_while(n);
        break;
    case FOR:
        run_for(n);
        break;
    case CASE:
        run(chosen_arm(n), last);
        break;
    case FUNCTION:
        variable(n->name)->function = n->left;
        status = 0;
        break;
    }
}

static void run(struct node *n, int last)
{
    int scratch_mark = scratch.count, saved_mark = saved_count, is_command;

    if (jump != NO_JUMP)
        return;
    if (n == NULL) {
        status = 0;
        return;
    }
    is_command = n->kind == SIMPLE || n->kind == PIPELINE || n->kind == SUBSHELL;
    current_line = n->line;
    if (n->shown && (is_command || n->kind == BACKGROUND || n->kind == FOR || n->redirections))
        __at_line(n->line);

    /* A command makes its own redirections, since it may do so in a child. */
    if (is_command || redirect(n->redirections, !last))
        dispatch(n, last);
    else
        status = 2;
    restore_descriptors(saved_mark);
    release_scratch(scratch_mark);
    run_traps();
    if (is_command && status != 0 && option_e && testing == 0 && jump == NO_JUMP)
        leave(status);
}
