/* Files with fresh names, and removing files. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Fills in the XXXXXX until the name is new. Names are tried in order, so a run can be replayed. */
static int create_unique(char *template, int directory)
{
    size_t length = strlen(template);

    if (length < 6 || strcmp(template + length - 6, "XXXXXX") != 0) {
        errno = EINVAL;
        return -1;
    }
    for (int attempt = 0;; attempt++) {
        int result;

        for (int i = 1, rest = attempt; i <= 6; i++, rest /= 26)
            template[length - i] = 'a' + rest % 26;
        result = directory ? mkdir(template, 0700) :
            open(template, O_RDWR | O_CREAT | O_EXCL, 0600);
        if (result >= 0 || errno != EEXIST)
            return result;
    }
}

int mkstemp(char *template)
{
    return create_unique(template, 0);
}

char *mkdtemp(char *template)
{
    return create_unique(template, 1) < 0 ? NULL : template;
}

FILE *tmpfile(void)
{
    char name[] = P_tmpdir "/tmpXXXXXX";
    int fd = mkstemp(name);

    if (fd < 0)
        return NULL;
    unlink(name);
    return fdopen(fd, "w+");
}

int remove(const char *path)
{
    struct stat st;

    if (lstat(path, &st) < 0)
        return -1;
    return S_ISDIR(st.st_mode) ? rmdir(path) : unlink(path);
}
