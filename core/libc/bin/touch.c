/* touch file ...: creates the files that do not exist. It does not change the times of others. */
#include <err.h>
#include <fcntl.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    int failed = 0;

    if (argc < 2 || argv[1][0] == '-')
        errx(1, "usage: touch file ...");
    for (int i = 1; i < argc; i++) {
        int fd = open(argv[i], O_WRONLY | O_CREAT, 0666);

        if (fd < 0 || close(fd) < 0) {
            warn("cannot touch '%s'", argv[i]);
            failed = 1;
        }
    }
    return failed;
}
