/* posix_spawn is fork and exec, with a list of what to do between them. */
#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { OPEN, CLOSE, DUP2 };

struct __file_action {
    int kind, fd, from, flags;
    mode_t mode;
    char *path;
    struct __file_action *next;
};

typedef posix_spawn_file_actions_t actions_t;
typedef int (*exec_t)(const char *, char *const *, char *const *);

int posix_spawn_file_actions_init(actions_t *actions)
{
    actions->__first = NULL;
    return 0;
}

int posix_spawn_file_actions_destroy(actions_t *actions)
{
    struct __file_action *action;

    while ((action = actions->__first) != NULL) {
        actions->__first = action->next;
        free(action->path);
        free(action);
    }
    return 0;
}

static int append(actions_t *actions, struct __file_action action, const char *path)
{
    struct __file_action **end = &actions->__first;

    if (action.fd < 0 || action.from < 0)
        return EBADF;
    while (*end != NULL)
        end = &(*end)->next;
    if ((action.path = strdup(path)) == NULL || (*end = malloc(sizeof action)) == NULL) {
        free(action.path);
        return ENOMEM;
    }
    **end = action;
    return 0;
}

int posix_spawn_file_actions_addopen(actions_t *actions, int fd, const char *path, int flags,
                                     mode_t mode)
{
    return append(actions, (struct __file_action){ OPEN, fd, 0, flags, mode }, path);
}

int posix_spawn_file_actions_addclose(actions_t *actions, int fd)
{
    return append(actions, (struct __file_action){ CLOSE, fd }, "");
}

int posix_spawn_file_actions_adddup2(actions_t *actions, int from, int fd)
{
    return append(actions, (struct __file_action){ DUP2, fd, from }, "");
}

int posix_spawnattr_init(posix_spawnattr_t *attr)
{
    memset(attr, 0, sizeof *attr);
    return 0;
}

int posix_spawnattr_destroy(posix_spawnattr_t *attr)
{
    return 0;
}

int posix_spawnattr_setflags(posix_spawnattr_t *attr, short flags)
{
    attr->__flags = flags;
    return 0;
}

int posix_spawnattr_setpgroup(posix_spawnattr_t *attr, pid_t group)
{
    attr->__group = group;
    return 0;
}

int posix_spawnattr_setsigdefault(posix_spawnattr_t *attr, const sigset_t *set)
{
    attr->__defaults = *set;
    return 0;
}

int posix_spawnattr_setsigmask(posix_spawnattr_t *attr, const sigset_t *set)
{
    attr->__mask = *set;
    return 0;
}

static int apply_attributes(const posix_spawnattr_t *attr)
{
    if (attr->__flags & POSIX_SPAWN_SETSIGDEF)
        for (int sig = 1; sig < NSIG; sig++)
            if (sigismember(&attr->__defaults, sig))
                signal(sig, SIG_DFL);
    if (attr->__flags & POSIX_SPAWN_SETSIGMASK)
        sigprocmask(SIG_SETMASK, &attr->__mask, NULL);
    return attr->__flags & POSIX_SPAWN_SETPGROUP ? setpgid(0, attr->__group) : 0;
}

static int apply_action(const struct __file_action *action)
{
    int opened;

    if (action->kind == CLOSE)
        return close(action->fd) < 0 && errno != EBADF ? -1 : 0;
    if (action->kind == DUP2 && action->from == action->fd)
        return fcntl(action->fd, F_SETFD, 0);
    if (action->kind == DUP2)
        return dup2(action->from, action->fd);
    opened = open(action->path, action->flags, action->mode);
    if (opened < 0 || opened == action->fd)
        return opened;
    return dup2(opened, action->fd) < 0 ? -1 : close(opened);
}

/* `report` is moved out of the way of each action. */
static int prepare_child(const actions_t *actions, const posix_spawnattr_t *attr, int *report)
{
    if (attr != NULL && apply_attributes(attr) < 0)
        return -1;
    for (struct __file_action *a = actions ? actions->__first : NULL; a != NULL; a = a->next) {
        if (a->fd == *report)
            *report = fcntl(*report, F_DUPFD_CLOEXEC, 0);
        if (apply_action(a) < 0)
            return -1;
    }
    return 0;
}

/* A child that fails writes its errno to a pipe. An exec that works closes the pipe instead. */
static int spawn(exec_t exec, pid_t *pid, const char *path, const actions_t *actions,
                 const posix_spawnattr_t *attr, char *const *argv, char *const *envp)
{
    int ends[2], error;
    pid_t child;

    if (pipe2(ends, O_CLOEXEC) < 0)
        return errno;
    if ((child = fork()) == 0) {
        close(ends[0]);
        if (prepare_child(actions, attr, &ends[1]) == 0)
            exec(path, argv, envp == NULL ? environ : envp);
        write(ends[1], &errno, sizeof errno);
        _exit(127);
    }
    error = child < 0 ? errno : 0;
    close(ends[1]);
    while (read(ends[0], &error, sizeof error) < 0 && errno == EINTR)
        continue;
    close(ends[0]);
    if (error != 0 && child > 0)
        waitpid(child, NULL, 0);
    if (error == 0 && pid != NULL)
        *pid = child;
    return error;
}

int posix_spawn(pid_t *pid, const char *path, const actions_t *actions,
                const posix_spawnattr_t *attr, char *const *argv, char *const *envp)
{
    return spawn(execve, pid, path, actions, attr, argv, envp);
}

int posix_spawnp(pid_t *pid, const char *name, const actions_t *actions,
                 const posix_spawnattr_t *attr, char *const *argv, char *const *envp)
{
    return spawn(execvpe, pid, name, actions, attr, argv, envp);
}
