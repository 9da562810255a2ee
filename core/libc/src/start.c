/* Where every program begins. */
#include <stdlib.h>

int main(int, char **, char **);

char **environ;
const char *__progname = "";
void (*__fork_hook)(int);

void _start(int argc, char **argv, char **envp)
{
    environ = envp;
    if (argc > 0)
        __progname = argv[0];
    exit(main(argc, argv, envp));
}
