/* The command tree, the state of the shell, and its error messages. */

enum node_kind {
    SIMPLE, PIPELINE, SEQUENCE, AND, OR, NOT, BACKGROUND, SUBSHELL, GROUP, IF, WHILE, UNTIL, FOR,
    CASE, FUNCTION
};

/* An array of strings that grows. It ends with NULL, as argv does. */
struct list {
    char **items;
    int count;
};

struct redirection {
    struct redirection *next;
    int fd;
    int operator;               /* a token */
    char *word;                 /* the file, the descriptor, or a here-document's text */
    int literal;                /* a here-document that is not expanded */
    struct redirection *next_pending;
};

/* Words keep their quotes until they are expanded, which is each time the command runs. */
struct node {
    enum node_kind kind;
    int line;
    int shown;                  /* the line is in the text that the reader sees */
    struct node *left, *right, *otherwise;
    struct node *next;          /* the next stage of a pipeline, or the next arm of a case */
    char *name;                 /* for's variable, case's word, or a function's name */
    struct list assignments, words;
    struct redirection *redirections;
};

static const char *shell_name = "sh";
static char **arguments;        /* $1, $2 and so on */
static int status;              /* $? */
static int shell_pid;           /* $$ */
static int last_job;            /* $! */
static int current_line;
static int substitution_status;
static int option_C, option_c, option_e, option_f, option_u, option_x;
static int interactive;
static jmp_buf prompt_again;

/* A break, continue or return that is on its way out through the commands around it. */
static enum { NO_JUMP, BREAK, CONTINUE, RETURN } jump;
static int loops_to_leave, loop_depth;

/* Above 0 while a command's status is being tested, so that set -e ignores it. */
static int testing;

void __at_line(int line);
int __exec_search(const char *search, const char *name, char *const *argv, char *const *envp);

static void run(struct node *n, int last);
static void run_text(const char *text);
static char *read_script(const char *path);
static char *expand_word(const char *word);
static char *expand_document(const char *text);
static void run_traps(void);
static void reset_traps(void);
static void leave(int code);

static void say(const char *format, va_list args)
{
    char message[512];

    vsnprintf(message, sizeof message, format, args);
    dprintf(2, "%s: %d: %s\n", shell_name, current_line, message);
}

/* Reports an error, and returns `code` for use as a status. */
static int complain(int code, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    say(format, args);
    va_end(args);
    return code;
}

/* An error that ends a script. On a terminal it only ends the line. */
static void fatal(const char *format, ...)
{
    va_list args;

    va_start(args, format);
    say(format, args);
    va_end(args);
    status = 2;
    if (interactive)
        longjmp(prompt_again, 1);
    leave(status);
}

static int equal(const char *a, const char *b)
{
    return strcmp(a, b) == 0;
}

static int is_one_of(int c, const char *set)
{
    return c != '\0' && strchr(set, c) != NULL;
}

static int is_number(const char *s)
{
    return *s != '\0' && s[strspn(s, "0123456789")] == '\0';
}

static int to_number(const char *s)
{
    if (!is_number(s))
        fatal("Illegal number: %s", s);
    return atoi(s);
}

/* $$ is the same in subshells, so it is asked for before any fork, but only if it is used. */
static void note_pid(const char *text)
{
    if (shell_pid == 0 && (strstr(text, "$$") != NULL || strstr(text, "${$") != NULL))
        shell_pid = getpid();
}
