/*
 * sh: a POSIX shell in the manner of dash. It parses one line's commands into a tree, runs the
 * tree, and goes on to the next line.
 */
#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <dirent.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib/escape.c"
#include "lib/pattern.c"
#include "sh/state.c"
#include "sh/memory.c"
#include "sh/variables.c"
#include "sh/lex.c"
#include "sh/parse.c"
#include "sh/arithmetic.c"
#include "sh/glob.c"
#include "sh/redirect.c"
#include "sh/process.c"
#include "sh/expand.c"
#include "sh/test.c"
#include "sh/printf.c"
#include "sh/signals.c"
#include "sh/builtins.c"
#include "sh/run.c"

/* A script is read whole, so that it holds no descriptor while its commands run. */
static char *read_script(const char *path)
{
    int fd = open(path, O_RDONLY);
    char *text;

    if (fd < 0)
        fatal("cannot open %s: %s", path, strerror(errno));
    text = read_to_end(fd);
    close(fd);
    return text;
}

static void run_source(struct source *s)
{
    struct source *outer = source;

    source = s;
    note_pid(s->text);
    while (jump == NO_JUMP && !at_end_of_source()) {
        struct node *commands = parse_line();

        if (commands != NULL)
            run(commands, 0);
    }
    source = outer;
}

/* Runs the text of eval, a trap or a substitution. Its lines are not the reader's. */
static void run_text(const char *text)
{
    struct source s = { .text = (char *)text, .fd = -1, .line = current_line };

    run_source(&s);
}

static void run_standard_input(void)
{
    static struct source s = { .fd = 0, .line = 1 };

    s.text = strdup("");
    interactive = isatty(0);
    if (interactive && setjmp(prompt_again) != 0) {
        restore_descriptors(0);
        s.at = strlen(s.text);
        s.pending = NULL;
        s.has_token = 0;
    }
    run_source(&s);
}

int main(int argc, char **argv)
{
    struct source s = { .fd = -1, .line = 1, .shown = 1 };
    char **rest = parse_options(argv + (argc > 0));

    import_environment();
    if (option_c && *rest == NULL)
        fatal("-c requires an argument");
    if (option_c)
        s.text = *rest++;
    else if (*rest != NULL)
        s.text = read_script(*rest);
    if (*rest != NULL)
        shell_name = *rest++;
    arguments = rest;
    if (s.text != NULL)
        run_source(&s);
    else
        run_standard_input();
    leave(status);
    return 0;
}
