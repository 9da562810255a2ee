/* The environment: an array of "NAME=value" strings, which exec hands on. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

extern char **environ;

/* The array that was allocated here, if any. The first one belongs to exec. */
static char **allocated;

static char **find(const char *name, size_t length)
{
    for (char **entry = environ; entry != NULL && *entry != NULL; entry++)
        if (strncmp(*entry, name, length) == 0 && (*entry)[length] == '=')
            return entry;
    return NULL;
}

static int is_bad_name(const char *name)
{
    if (name != NULL && *name != '\0' && strchr(name, '=') == NULL)
        return 0;
    errno = EINVAL;
    return 1;
}

static int append(char *entry)
{
    size_t count = 0;
    char **larger;

    while (environ != NULL && environ[count] != NULL)
        count++;
    if ((larger = calloc(count + 2, sizeof *larger)) == NULL)
        return -1;
    for (size_t i = 0; i < count; i++)
        larger[i] = environ[i];
    larger[count] = entry;
    if (environ == allocated)
        free(allocated);
    environ = allocated = larger;
    return 0;
}

char *getenv(const char *name)
{
    size_t length = strlen(name);
    char **entry = find(name, length);

    return entry == NULL ? NULL : *entry + length + 1;
}

int putenv(char *entry)
{
    size_t length = strcspn(entry, "=");
    char **old = find(entry, length);

    if (entry[length] == '\0')
        return unsetenv(entry);
    if (old == NULL)
        return append(entry);
    *old = entry;
    return 0;
}

int setenv(const char *name, const char *value, int overwrite)
{
    char *entry;

    if (is_bad_name(name))
        return -1;
    if (!overwrite && getenv(name) != NULL)
        return 0;
    if ((entry = malloc(strlen(name) + strlen(value) + 2)) == NULL)
        return -1;
    stpcpy(stpcpy(stpcpy(entry, name), "="), value);
    return putenv(entry);
}

int unsetenv(const char *name)
{
    char **entry;

    if (is_bad_name(name))
        return -1;
    while ((entry = find(name, strlen(name))) != NULL)
        for (; *entry != NULL; entry++)
            entry[0] = entry[1];
    return 0;
}

int clearenv(void)
{
    static char *empty[1];

    environ = empty;
    return 0;
}
