/* ln [-s] file ... target: gives files more names, or with -s makes symbolic links to them. */
#include <unistd.h>

#include "lib/transfer.c"

int main(int argc, char **argv)
{
    if (argc > 1 && strcmp(argv[1], "-s") == 0) {
        argv[1] = argv[0];
        return transfer_all(argc - 1, argv + 1, symlink);
    }
    return transfer_all(argc, argv, link);
}
