/* What cp, ln and mv share: the last operand is the new name, or a directory to go into. */
#include <err.h>
#include <libgen.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

static int transfer_all(int argc, char **argv, int (*transfer)(const char *, const char *))
{
    const char *target = argv[argc - 1];
    struct stat st;
    int into, failed = 0;

    if (argc < 3 || argv[1][0] == '-')
        errx(1, "usage: %s file new-name, or %s file ... directory", argv[0], argv[0]);
    into = stat(target, &st) == 0 && S_ISDIR(st.st_mode);
    if (argc > 3 && !into)
        errx(1, "target '%s': Not a directory", target);
    for (int i = 1; i < argc - 1; i++) {
        char inside[1024];

        snprintf(inside, sizeof inside, "%s/%s", target, basename(strdup(argv[i])));
        if (transfer(argv[i], into ? inside : target) < 0) {
            warn("'%s' to '%s'", argv[i], target);
            failed = 1;
        }
    }
    return failed;
}
