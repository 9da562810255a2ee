/* mkdir [-p] directory ...: makes directories, and with -p those above them too. */
#include <err.h>
#include <errno.h>
#include <string.h>
#include <sys/stat.h>

static void make_parents(char *path)
{
    for (char *slash = path; *slash != '\0' && (slash = strchr(slash + 1, '/')) != NULL;) {
        *slash = '\0';
        mkdir(path, 0777);
        *slash = '/';
    }
}

int main(int argc, char **argv)
{
    int parents = argc > 1 && strcmp(argv[1], "-p") == 0, failed = 0;

    if (argc < 2 + parents || argv[1 + parents][0] == '-')
        errx(1, "usage: mkdir [-p] directory ...");
    for (int i = 1 + parents; i < argc; i++) {
        if (parents)
            make_parents(argv[i]);
        if (mkdir(argv[i], 0777) < 0 && !(parents && errno == EEXIST)) {
            warn("cannot create directory '%s'", argv[i]);
            failed = 1;
        }
    }
    return failed;
}
