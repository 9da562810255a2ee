/* Strings and lists that grow, and scratch memory that lasts for one command. */

struct text {
    char *bytes;
    int length, capacity;
};

static struct list scratch;

static void *resize(void *p, size_t size)
{
    if ((p = realloc(p, size)) == NULL)
        fatal("Out of space");
    return p;
}

static void *allocate(size_t size)
{
    return memset(resize(NULL, size), 0, size);
}

static void append(struct list *list, char *item)
{
    /* The room doubles whenever the count reaches a power of two. */
    if ((list->count & (list->count - 1)) == 0)
        list->items = resize(list->items, (2 * list->count + 2) * sizeof(char *));
    list->items[list->count++] = item;
    list->items[list->count] = NULL;
}

static int count_words(char **words)
{
    int n = 0;

    while (words[n] != NULL)
        n++;
    return n;
}

/* Has the block freed when the current command is over. */
static void *temporary(void *block)
{
    append(&scratch, block);
    return block;
}

static void release_scratch(int mark)
{
    while (scratch.count > mark)
        free(scratch.items[--scratch.count]);
}

static void add_bytes(struct text *t, const char *bytes, int n)
{
    if (t->length + n >= t->capacity) {
        t->capacity = 2 * (t->length + n) + 16;
        t->bytes = resize(t->bytes, t->capacity);
    }
    memcpy(t->bytes + t->length, bytes, n);
    t->length += n;
    t->bytes[t->length] = '\0';
}

static void add_char(struct text *t, char c)
{
    add_bytes(t, &c, 1);
}

static void add_string(struct text *t, const char *s)
{
    add_bytes(t, s, strlen(s));
}

/* Hands over the string, and leaves the text empty. */
static char *finish(struct text *t)
{
    char *s = t->bytes != NULL ? t->bytes : allocate(1);

    memset(t, 0, sizeof *t);
    return s;
}

static char *join(char **words, const char *separator)
{
    struct text t = { 0 };

    for (int i = 0; words[i] != NULL; i++) {
        add_string(&t, i > 0 ? separator : "");
        add_string(&t, words[i]);
    }
    return temporary(finish(&t));
}

static char *number_text(long n)
{
    char *s = temporary(allocate(24));

    sprintf(s, "%ld", n);
    return s;
}

static char *read_to_end(int fd)
{
    struct text t = { 0 };
    char block[4096];
    int n;

    while ((n = read(fd, block, sizeof block)) > 0 || (n < 0 && errno == EINTR))
        add_bytes(&t, block, n > 0 ? n : 0);
    return finish(&t);
}
