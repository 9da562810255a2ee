/* rm [-fr] file ...: removes names. */
#include <dirent.h>
#include <err.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static int force, recursive, failed;

static void remove_path(const char *path);

static int remove_directory(const char *path)
{
    DIR *directory;
    struct dirent *d;
    char full[1024];

    errno = EISDIR;
    if (!recursive || (directory = opendir(path)) == NULL)
        return -1;
    while ((d = readdir(directory)) != NULL)
        if (strcmp(d->d_name, ".") != 0 && strcmp(d->d_name, "..") != 0 &&
            snprintf(full, sizeof full, "%s/%s", path, d->d_name) < (int)sizeof full)
            remove_path(full);
    closedir(directory);
    return rmdir(path);
}

static void remove_path(const char *path)
{
    struct stat st;

    if (lstat(path, &st) == 0 && (S_ISDIR(st.st_mode) ? remove_directory(path) : unlink(path)) == 0)
        return;
    if (!force || errno != ENOENT) {
        warn("cannot remove '%s'", path);
        failed = 1;
    }
}

int main(int argc, char **argv)
{
    int c;

    while ((c = getopt(argc, argv, "frR")) != -1 && c != '?') {
        force |= c == 'f';
        recursive |= c != 'f';
    }
    if (c == '?' || (optind == argc && !force))
        errx(1, "usage: rm [-fr] file ...");
    for (int i = optind; i < argc; i++)
        remove_path(argv[i]);
    return failed;
}
