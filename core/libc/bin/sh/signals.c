/* The builtins kill, trap and wait, and the end of the shell. */

#define SIGNAL_LIMIT 80

static const struct {
    const char *name;
    int number;
} signal_names[] = {
    { "EXIT", 0 }, { "HUP", SIGHUP }, { "INT", SIGINT }, { "QUIT", SIGQUIT }, { "ABRT", SIGABRT },
    { "KILL", SIGKILL }, { "SEGV", SIGSEGV }, { "PIPE", SIGPIPE }, { "ALRM", SIGALRM },
    { "TERM", SIGTERM }, { "USR1", SIGUSR1 }, { "USR2", SIGUSR2 }, { "CHLD", SIGCHLD },
    { "STOP", SIGSTOP }, { "TSTP", SIGTSTP }, { "CONT", SIGCONT }, { NULL, 0 }
};

static char *traps[SIGNAL_LIMIT];
static volatile char arrived[SIGNAL_LIMIT];
static volatile int latest_signal;

static int signal_number(const char *name)
{
    if (is_number(name))
        return strlen(name) < 3 && atoi(name) < SIGNAL_LIMIT ? atoi(name) : -1;
    if (strncmp(name, "SIG", 3) == 0)
        name += 3;
    for (int i = 0; signal_names[i].name != NULL; i++)
        if (strcasecmp(name, signal_names[i].name) == 0)
            return signal_names[i].number;
    return -1;
}

/* A trap's commands wait until the current command is over. */
static void note_signal(int number)
{
    arrived[number] = 1;
    latest_signal = number;
}

static void set_trap(int number, const char *commands)
{
    struct sigaction action = { 0 };

    traps[number] = commands != NULL ? strdup(commands) : NULL;
    if (commands == NULL)
        action.sa_handler = SIG_DFL;
    else
        action.sa_handler = *commands == '\0' ? SIG_IGN : note_signal;
    if (number != 0)
        sigaction(number, &action, NULL);
}

static void run_traps(void)
{
    int before = status;

    if (latest_signal == 0 || jump != NO_JUMP)
        return;
    latest_signal = 0;
    for (int i = 1; i < SIGNAL_LIMIT; i++) {
        if (arrived[i] && traps[i] != NULL) {
            arrived[i] = 0;
            run_text(traps[i]);
        }
    }
    status = before;
}

/* A subshell keeps only the traps that ignore. */
static void reset_traps(void)
{
    for (int i = 0; i < SIGNAL_LIMIT; i++)
        if (traps[i] != NULL && *traps[i] != '\0')
            set_trap(i, NULL);
}

static void leave(int code)
{
    char *commands = traps[0];

    traps[0] = NULL;
    jump = NO_JUMP;
    status = code;
    if (commands != NULL)
        run_text(commands);
    _exit(code);
}

static int builtin_trap(char **argv)
{
    char *commands = *++argv;

    if (commands == NULL)
        return 0;
    if (argv[1] == NULL || equal(*argv++, "-"))
        commands = NULL;
    for (; *argv != NULL; argv++) {
        if (signal_number(*argv) < 0)
            return complain(1, "trap: %s: bad trap", *argv);
        set_trap(signal_number(*argv), commands);
    }
    return 0;
}

static int builtin_kill(char **argv)
{
    const char *name = "TERM";
    int result = 0;

    if (*++argv != NULL && equal(*argv, "-s") && argv[1] != NULL) {
        name = argv[1];
        argv += 2;
    } else if (*argv != NULL && **argv == '-' && !equal(*argv, "--")) {
        name = *argv++ + 1;
    }
    if (*argv != NULL && equal(*argv, "--"))
        argv++;
    if (*argv == NULL || signal_number(name) < 0)
        return complain(2, "kill: usage: kill [-s signal | -signal] pid ...");
    for (; *argv != NULL; argv++) {
        if (!is_number(*argv + (**argv == '-')))
            return complain(2, "kill: Illegal number: %s", *argv);
        if (kill(atoi(*argv), signal_number(name)) < 0)
            result = complain(1, "kill: %s", strerror(errno));
    }
    return result;
}

/* Unlike the wait for a foreground command, this one ends when a trapped signal comes. */
static int wait_for_job(int pid)
{
    int how, reaped = waitpid(pid, &how, 0), kept = 0;

    if (reaped < 0 && errno == EINTR)
        return 128 + latest_signal;
    for (int i = 0; i < job_count; i++)
        if (jobs[i] != pid)
            jobs[kept++] = jobs[i];
    job_count = kept;
    return reaped < 0 ? 127 : decode_status(how);
}

static int builtin_wait(char **argv)
{
    int result = 0;

    if (argv[1] == NULL) {
        while (job_count > 0 && latest_signal == 0)
            wait_for_job(jobs[0]);
        return job_count > 0 ? 128 + latest_signal : 0;
    }
    while (*++argv != NULL) {
        if (!is_number(*argv))
            return complain(2, "wait: Illegal number: %s", *argv);
        result = wait_for_job(atoi(*argv));
    }
    return result;
}
