/* The exec family. Only execve is a system call; the rest prepare its arguments. */
#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A file that the kernel cannot run is taken to be a shell script. */
static int exec_or_script(const char *path, char *const *argv, char *const *envp)
{
    size_t count = 0;
    char **longer;

    execve(path, argv, envp);
    if (errno != ENOEXEC)
        return -1;
    while (argv[count] != NULL)
        count++;
    if ((longer = calloc(count + 3, sizeof *longer)) == NULL)
        return -1;
    longer[0] = "sh";
    longer[1] = (char *)path;
    for (size_t i = 1; i < count; i++)
        longer[i + 1] = argv[i];
    execve("/bin/sh", longer, envp);
    free(longer);
    return -1;
}

/* Tries each directory of `search` in turn. The shell calls this with its own PATH. */
int __exec_search(const char *search, const char *name, char *const *argv, char *const *envp)
{
    int error = ENOENT;

    if (*name == '\0' || strchr(name, '/') != NULL)
        return exec_or_script(name, argv, envp);
    if (search == NULL)
        search = "/usr/bin:/bin";
    do {
        size_t n = strcspn(search, ":");
        char path[1024];

        if (n + strlen(name) + 2 <= sizeof path) {
            memcpy(path, search, n);
            path[n] = '/';
            strcpy(path + n + (n > 0), name);
            exec_or_script(path, argv, envp);
            if (errno == EACCES)
                error = EACCES;
            else if (errno != ENOENT && errno != ENOTDIR)
                return -1;
        }
        search += n;
    } while (*search++ == ':');
    errno = error;
    return -1;
}

int execv(const char *path, char *const *argv)
{
    return execve(path, argv, environ);
}

int execvpe(const char *name, char *const *argv, char *const *envp)
{
    return __exec_search(getenv("PATH"), name, argv, envp);
}

int execvp(const char *name, char *const *argv)
{
    return execvpe(name, argv, environ);
}

/* Gathers the arguments up to NULL into an array. `kind` is the last letter of the caller. */
static int exec_list(int kind, const char *name, const char *first, va_list args)
{
    size_t count = 0;
    char **argv, **envp;
    va_list copy;

    va_copy(copy, args);
    for (const char *arg = first; arg != NULL; arg = va_arg(copy, char *))
        count++;
    envp = kind == 'e' ? va_arg(copy, char **) : environ;
    va_end(copy);
    if ((argv = calloc(count + 1, sizeof *argv)) == NULL)
        return -1;
    for (size_t i = 0; i < count; i++)
        argv[i] = i == 0 ? (char *)first : va_arg(args, char *);
    if (kind == 'p')
        execvp(name, argv);
    else
        execve(name, argv, envp);
    free(argv);
    return -1;
}

int execl(const char *path, const char *first, ...)
{
    va_list args;

    va_start(args, first);
    exec_list('l', path, first, args);
    va_end(args);
    return -1;
}

int execle(const char *path, const char *first, ...)
{
    va_list args;

    va_start(args, first);
    exec_list('e', path, first, args);
    va_end(args);
    return -1;
}

int execlp(const char *name, const char *first, ...)
{
    va_list args;

    va_start(args, first);
    exec_list('p', name, first, args);
    va_end(args);
    return -1;
}
