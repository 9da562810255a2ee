/* tail [-q] [-n lines | -c bytes] [file ...]: the end of each file. -n +N starts at line N. */
#include "lib/input.c"
#include "lib/portion.c"

static void tail(int fd, const char *name)
{
    long size, skipped = amount > 0 ? amount - 1 : 0, start;
    char *text = read_whole(fd, name, &size);

    start = amount_sign == '+' ? measure_front(text, size, &skipped) : start_of_back(text, size);
    print_title(name);
    write_block(text + start, size - start);
    free(text);
}

int main(int argc, char **argv)
{
    each_input(parse_options(argc, argv), tail);
    return failed;
}
