/* head [-q] [-n lines | -c bytes] [file ...]: the start of each file. -n -N is all but N. */
#include "lib/input.c"
#include "lib/portion.c"

static void all_but_the_end(int fd, const char *name)
{
    long size;
    char *text = read_whole(fd, name, &size);

    print_title(name);
    write_block(text, start_of_back(text, size));
    free(text);
}

static void head(int fd, const char *name)
{
    char block[4096];
    long wanted = amount, n;

    print_title(name);
    while (wanted > 0) {
        long used;

        if ((n = read_block(fd, name, block, in_bytes && wanted < 4096 ? wanted : 4096)) == 0)
            break;
        used = measure_front(block, n, &wanted);
        write_block(block, used);

        /* Give back what was not used, to whoever shares the offset. A pipe refuses. */
        if (used < n && fd == 0)
            lseek(fd, used - n, SEEK_CUR);
    }
}

int main(int argc, char **argv)
{
    char **names = parse_options(argc, argv);

    each_input(names, amount_sign == '-' ? all_but_the_end : head);
    return failed;
}
