/* Redirections: open, dup2 and close, from left to right. */

#define FIRST_PRIVATE_FD 10     /* a script can name only 0 to 9 */
#define FITS_IN_PIPE 4096

/* When the shell redirects its own descriptors, it keeps copies to put back afterwards. */
static struct saved {
    int fd;
    int copy;                   /* -1 if fd was closed */
} *saved;
static int saved_count;

static void move_descriptor(int from, int to)
{
    if (from != to) {
        dup2(from, to);
        close(from);
    }
}

static void save_descriptor(int fd)
{
    saved = resize(saved, (saved_count + 1) * sizeof *saved);
    saved[saved_count].fd = fd;
    saved[saved_count++].copy = fcntl(fd, F_DUPFD_CLOEXEC, FIRST_PRIVATE_FD);
}

static void restore_descriptors(int mark)
{
    while (saved_count > mark) {
        struct saved *s = &saved[--saved_count];

        if (s->copy >= 0)
            move_descriptor(s->copy, s->fd);
        else
            close(s->fd);
    }
}

/* A child never puts them back, and a forgotten copy of a pipe would keep it open. */
static void drop_saved_descriptors(void)
{
    while (saved_count > 0)
        if (saved[--saved_count].copy >= 0)
            close(saved[saved_count].copy);
}

static void make_pipe(int ends[2])
{
    if (pipe(ends) < 0)
        fatal("Pipe call failed: %s", strerror(errno));
}

/* A here-document is a pipe. A text that might fill it needs a process to write it. */
static int open_document(struct redirection *r)
{
    const char *text = r->literal ? r->word : expand_document(r->word);
    int length = strlen(text), ends[2];

    make_pipe(ends);
    if (length > FITS_IN_PIPE && fork() == 0) {
        close(ends[0]);
        write(ends[1], text, length);
        _exit(0);
    }
    if (length > 0 && length <= FITS_IN_PIPE)
        write(ends[1], text, length);
    close(ends[1]);
    return ends[0];
}

static int open_file(struct redirection *r)
{
    const char *path = expand_word(r->word);
    int flags = O_WRONLY | O_CREAT | (r->operator == APPEND ? O_APPEND : O_TRUNC), fd;
    struct stat st;

    if (r->operator == '<')
        flags = O_RDONLY;
    else if (r->operator == READ_WRITE)
        flags = O_RDWR | O_CREAT;
    else if (r->operator == '>' && option_C && (stat(path, &st) < 0 || S_ISREG(st.st_mode)))
        flags |= O_EXCL;
    if ((fd = open(path, flags, 0666)) < 0)
        complain(2, "cannot %s %s: %s", flags & O_CREAT ? "create" : "open", path, strerror(errno));
    return fd;
}

static int duplicate(struct redirection *r)
{
    const char *word = expand_word(r->word);

    if (equal(word, "-"))
        close(r->fd);
    else if (!is_number(word) || word[1] != '\0')
        fatal("Syntax error: Bad fd number");
    else if (dup2(atoi(word), r->fd) < 0)
        return complain(0, "%s: %s", word, strerror(errno));
    return 1;
}

/* Returns 0 if one fails. With `undoable`, restore_descriptors can take them back. */
static int redirect(struct redirection *r, int undoable)
{
    for (; r != NULL; r = r->next) {
        int fd;

        if (undoable)
            save_descriptor(r->fd);
        if (r->operator == DUP_IN || r->operator == DUP_OUT) {
            if (!duplicate(r))
                return 0;
            continue;
        }
        fd = r->operator == HERE || r->operator == HERE_TABS ? open_document(r) : open_file(r);
        if (fd < 0)
            return 0;
        move_descriptor(fd, r->fd);
    }
    return 1;
}
