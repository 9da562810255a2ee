/* Patterns, and the file names that match them. A backslash marks what was quoted. */

/* If the pattern's first element matches c, returns the rest of the pattern. */
static const char *match_one(const char *p, char c)
{
    if (*p == '?')
        return p + 1;
    if (*p == '[') {
        int negated = p[1] == '!', found;
        const char *rest = match_bracket(p + 1 + negated, (unsigned char)c, 1, &found);

        if (rest != NULL)
            return found != negated ? rest : NULL;
    }
    p += p[0] == '\\' && p[1] != '\0';
    return *p == c ? p + 1 : NULL;
}

static int matches(const char *p, const char *s)
{
    while (*p != '*') {
        if (*p == '\0' || *s == '\0')
            return *p == *s;
        if ((p = match_one(p, *s++)) == NULL)
            return 0;
    }
    while (*p == '*')
        p++;
    while (!matches(p, s))
        if (*s++ == '\0')
            return 0;
    return 1;
}

static int is_pattern(const char *p)
{
    for (; *p != '\0'; p++) {
        if (*p == '*' || *p == '?' || (*p == '[' && strchr(p, ']') != NULL))
            return 1;
        p += p[0] == '\\' && p[1] != '\0';
    }
    return 0;
}

/* Turns a pattern into plain text, in place. */
static char *unescape(char *pattern)
{
    char *to = pattern;

    for (char *p = pattern; *p != '\0'; *to++ = *p++)
        p += p[0] == '\\' && p[1] != '\0';
    *to = '\0';
    return pattern;
}

static void glob_from(char *path, const char *pattern, struct list *found);

static void glob_below(char *directory, char *name, const char *rest, struct list *found)
{
    char *parts[] = { directory, name, *rest == '/' ? "/" : "", NULL };

    if (*rest == '/')
        glob_from(join(parts, ""), rest + 1, found);
    else
        append(found, join(parts, ""));
}

/* `path` is what has matched so far: empty, or ending in a slash. */
static void glob_from(char *path, const char *pattern, struct list *found)
{
    int n = strcspn(pattern, "/");
    char *part = temporary(strndup(pattern, n)), *whole[] = { path, part, NULL };
    struct dirent *entry;
    DIR *directory;

    if (!is_pattern(part)) {
        unescape(part);
        if (pattern[n] == '/' || access(join(whole, ""), F_OK) == 0)
            glob_below(path, part, pattern + n, found);
        return;
    }
    if ((directory = opendir(*path != '\0' ? path : ".")) == NULL)
        return;
    while ((entry = readdir(directory)) != NULL)
        if ((entry->d_name[0] != '.' || part[0] == '.') && matches(part, entry->d_name))
            glob_below(path, entry->d_name, pattern + n, found);
    closedir(directory);
}

static int by_name(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

/* Appends the names that match, or else the word itself. */
static void glob(char *pattern, struct list *fields)
{
    int first = fields->count;

    if (!option_f && is_pattern(pattern))
        glob_from("", pattern, fields);
    if (fields->count == first)
        append(fields, unescape(pattern));
    else
        qsort(fields->items + first, fields->count - first, sizeof(char *), by_name);
}
