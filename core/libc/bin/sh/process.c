/* Child processes: starting them, joining them with pipes, and waiting for them. */

/* Background processes that have not been waited for. */
static int *jobs, job_count;

static int fork_shell(void)
{
    int pid = fork();

    if (pid < 0)
        fatal("Cannot fork: %s", strerror(errno));
    if (pid == 0) {
        interactive = job_count = 0;
        drop_saved_descriptors();
        reset_traps();
    }
    return pid;
}

/* A process that a signal ended has the status 128 plus the signal's number. */
static int decode_status(int how)
{
    if (!WIFSIGNALED(how))
        return WEXITSTATUS(how);
    if (WTERMSIG(how) != SIGINT && WTERMSIG(how) != SIGPIPE)
        dprintf(2, "%s\n", strsignal(WTERMSIG(how)));
    return 128 + WTERMSIG(how);
}

static int wait_for(int pid)
{
    int how;

    while (waitpid(pid, &how, 0) < 0)
        if (errno != EINTR)
            return 127;
    return decode_status(how);
}

static void add_job(int pid)
{
    jobs = resize(jobs, (job_count + 1) * sizeof *jobs);
    jobs[job_count++] = last_job = pid;
}

/* Replaces this process with a program. */
static void execute(char **argv)
{
    __exec_search(value_of("PATH"), argv[0], argv, build_environment());
    if (errno == ENOENT || errno == ENOTDIR)
        leave(complain(127, "%s: not found", argv[0]));
    leave(complain(126, "%s: %s", argv[0], strerror(errno)));
}

/* Runs a command in this process, which is a child that has nothing else to do. */
static void run_and_leave(struct node *n)
{
    run(n, 1);
    leave(status);
}

/* A background job must not take what is typed for the shell. */
static void detach_input(void)
{
    close(0);
    open("/dev/null", O_RDONLY);
}

/* Forks one stage, reading `input` (or -1) and writing to the pipe `ends` if one follows. */
static int start_stage(struct node *stage, int input, int ends[2], int background)
{
    int pid = fork_shell();

    if (pid != 0)
        return pid;
    if (stage->next != NULL)
        close(ends[0]);
    if (input >= 0)
        move_descriptor(input, 0);
    else if (background)
        detach_input();
    if (stage->next != NULL)
        move_descriptor(ends[1], 1);
    run_and_leave(stage);
    return 0;
}

/* Runs the stages side by side. A lone background command is a pipeline of one. */
static void run_pipeline(struct node *first, int background)
{
    int *pids = NULL, count = 0, input = -1, ends[2];

    for (struct node *stage = first; stage != NULL; stage = stage->next) {
        if (stage->next != NULL)
            make_pipe(ends);
        pids = resize(pids, (count + 1) * sizeof *pids);
        pids[count++] = start_stage(stage, input, ends, background);

        /* The shell keeps no end, or a reader would never see end-of-file. */
        if (input >= 0)
            close(input);
        if (stage->next != NULL) {
            close(ends[1]);
            input = ends[0];
        }
    }
    status = 0;
    for (int i = 0; i < count; i++) {
        if (background)
            add_job(pids[i]);
        else
            status = wait_for(pids[i]);
    }
    free(pids);
}

/* $( ): what the commands print, without its last newlines. */
static char *output_of(const char *commands)
{
    int ends[2], pid;
    char *output;

    make_pipe(ends);
    if ((pid = fork_shell()) == 0) {
        struct source s = { .text = (char *)commands, .fd = -1, .line = current_line };
        struct node *n;

        close(ends[0]);
        move_descriptor(ends[1], 1);
        source = &s;
        testing = 0;
        n = parse_list(0);
        if (token() != END)
            unexpected(NULL);
        run_and_leave(n);
    }
    close(ends[1]);
    output = temporary(read_to_end(ends[0]));
    close(ends[0]);
    substitution_status = wait_for(pid);
    for (int n = strlen(output); n > 0 && output[n - 1] == '\n'; n--)
        output[n - 1] = '\0';
    return output;
}
