/* For a program that is also built into the shell: it has the shell do the work. */
#include <err.h>
#include <string.h>
#include <unistd.h>

static int run_builtin(char *name, int argc, char **argv)
{
    char *words[argc + 4];

    words[0] = "sh";
    words[1] = "-c";
    words[2] = "\"$0\" \"$@\"";
    memcpy(words + 3, argv, (argc + 1) * sizeof *argv);
    words[3] = name;
    execv("/bin/sh", words);
    err(127, "/bin/sh");
    return 127;
}
