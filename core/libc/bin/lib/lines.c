/* Reading a descriptor line by line. */

/* Calls `handle` with each line, less its newline, for as long as it returns nonzero. */
static void each_line(int fd, const char *name, int (*handle)(char *line))
{
    char *text = NULL;
    int kept = 0, going = 1, n;

    do {
        char *line, *newline;

        line = text = resize(text, kept + 4097);
        n = read_block(fd, name, text + kept, 4096);
        kept += n;
        if (n == 0 && kept > 0)
            text[kept++] = '\n';
        while (going && (newline = memchr(line, '\n', kept)) != NULL) {
            *newline = '\0';
            going = handle(line);
            kept -= newline + 1 - line;
            line = newline + 1;
        }
        memmove(text, line, kept);
    } while (going && n > 0);
    free(text);
}
