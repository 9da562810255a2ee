/* Running a shell command: system waits for it, and popen talks to it through a pipe. */
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/libc_impl.h>
#include <sys/wait.h>
#include <unistd.h>

static void become_shell(const char *command)
{
    char *argv[] = { "sh", "-c", (char *)command, NULL };

    execve("/bin/sh", argv, environ);
    _exit(127);
}

static int wait_for(pid_t pid)
{
    int status;

    while (waitpid(pid, &status, 0) < 0)
        if (errno != EINTR)
            return -1;
    return status;
}

int system(const char *command)
{
    struct sigaction ignore = { 0 }, old_interrupt, old_quit;
    sigset_t child, old_mask;
    int status = -1;
    pid_t pid;

    if (command == NULL)
        return 1;

    /* The keyboard's signals are for the command, and no SIGCHLD handler may take its status. */
    ignore.sa_handler = SIG_IGN;
    sigaction(SIGINT, &ignore, &old_interrupt);
    sigaction(SIGQUIT, &ignore, &old_quit);
    sigemptyset(&child);
    sigaddset(&child, SIGCHLD);
    sigprocmask(SIG_BLOCK, &child, &old_mask);
    if ((pid = fork()) > 0)
        status = wait_for(pid);
    sigaction(SIGINT, &old_interrupt, NULL);
    sigaction(SIGQUIT, &old_quit, NULL);
    sigprocmask(SIG_SETMASK, &old_mask, NULL);
    if (pid == 0)
        become_shell(command);
    return status;
}

static void run_piped(const char *command, int end, int target)
{
    /* Holding the pipe of another popen would keep its command from seeing end-of-file. */
    for (FILE *f = __streams; f != NULL; f = f->next)
        if (f->__child != 0)
            close(f->fd);
    if (end != target) {
        dup2(end, target);
        close(end);
    }
    become_shell(command);
}

FILE *popen(const char *command, const char *mode)
{
    int ends[2], ours = mode[0] == 'w', theirs = !ours;
    FILE *f;
    pid_t pid;

    if (mode[0] != 'r' && mode[0] != 'w') {
        errno = EINVAL;
        return NULL;
    }
    if (pipe(ends) < 0)
        return NULL;
    if ((pid = fork()) == 0) {
        close(ends[ours]);
        run_piped(command, ends[theirs], theirs);
    }
    close(ends[theirs]);
    if (pid < 0 || (f = fdopen(ends[ours], mode)) == NULL) {
        close(ends[ours]);
        return NULL;
    }
    f->__child = pid;
    return f;
}

int pclose(FILE *f)
{
    __stream_check(f);
    if (f->__child == 0) {
        errno = ECHILD;
        return -1;
    }
    fclose(f);
    return wait_for(f->__child);
}
