/* Taking paths apart, and making them absolute. */
#include <errno.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define PATH_SIZE 1024

static void drop_final_slashes(char *path)
{
    for (size_t n = strlen(path); n > 1 && path[n - 1] == '/'; n--)
        path[n - 1] = '\0';
}

char *basename(char *path)
{
    char *slash;

    if (path == NULL || *path == '\0')
        return ".";
    drop_final_slashes(path);
    slash = strrchr(path, '/');
    return slash == NULL || slash[1] == '\0' ? path : slash + 1;
}

char *dirname(char *path)
{
    char *slash;

    if (path == NULL)
        return ".";
    drop_final_slashes(path);
    if ((slash = strrchr(path, '/')) == NULL)
        return ".";
    slash[1] = '\0';
    drop_final_slashes(path);
    return path;
}

/* Goes from the directory `full` to the n bytes of `name`. Returns 0 if that is too long. */
static int descend(char *full, const char *name, size_t n)
{
    if (n == 2 && strncmp(name, "..", 2) == 0) {
        dirname(full);
    } else if (n > 1 || (n == 1 && *name != '.')) {
        if (strlen(full) + n + 2 > PATH_SIZE)
            return 0;
        if (full[1] != '\0')
            strcat(full, "/");
        strncat(full, name, n);
    }
    return 1;
}

/* Works on the text alone: symbolic links are not followed. */
char *realpath(const char *path, char *result)
{
    char full[PATH_SIZE] = "/";

    if (access(path, F_OK) < 0 || (*path != '/' && getcwd(full, sizeof full) == NULL))
        return NULL;
    do {
        size_t n = strcspn(path, "/");

        if (!descend(full, path, n)) {
            errno = ENAMETOOLONG;
            return NULL;
        }
        path += n;
    } while (*path++ == '/');
    return result == NULL ? strdup(full) : strcpy(result, full);
}
