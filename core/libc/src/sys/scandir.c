/* A whole directory at once, in order. */
#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall_impl.h>

int alphasort(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*a)->d_name, (*b)->d_name);
}

/* Adds a copy of `entry` to a list of `n`. It returns 0 if there is no memory for it. */
static int append(struct dirent ***list, int n, const struct dirent *entry)
{
    struct dirent **longer = realloc(*list, (n + 1) * sizeof *longer);

    if (longer == NULL)
        return 0;
    *list = longer;
    if ((longer[n] = malloc(sizeof *entry)) == NULL)
        return 0;
    *longer[n] = *entry;
    return 1;
}

int scandir(const char *path, struct dirent ***list, int (*wanted)(const struct dirent *),
            int (*compare)(const struct dirent **, const struct dirent **))
{
    DIR *dir = opendir(path);
    struct dirent *entry;
    int n = 0;

    if (dir == NULL)
        return -1;
    *list = NULL;
    while (n >= 0 && (entry = readdir(dir)) != NULL)
        if (wanted == NULL || wanted(entry))
            n = append(list, n, entry) ? n + 1 : -1;
    closedir(dir);
    if (compare != NULL && n > 0)
        qsort(*list, n, sizeof **list, (int (*)(const void *, const void *))compare);
    return n;
}
