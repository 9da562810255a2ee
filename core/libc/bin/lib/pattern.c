/* Bracket expressions such as [^a-z[:digit:]], for sh, grep and tr. */

static const struct {
    const char *name;
    int (*has)(int);
} classes[] = {
    { "[:alnum:]", isalnum }, { "[:alpha:]", isalpha }, { "[:blank:]", isblank },
    { "[:cntrl:]", iscntrl }, { "[:digit:]", isdigit }, { "[:graph:]", isgraph },
    { "[:lower:]", islower }, { "[:print:]", isprint }, { "[:punct:]", ispunct },
    { "[:space:]", isspace }, { "[:upper:]", isupper }, { "[:xdigit:]", isxdigit }, { NULL, NULL }
};

/* The class whose name is at p, or -1. */
static int class_at(const char *p)
{
    for (int i = 0; p[0] == '[' && classes[i].name != NULL; i++)
        if (strncmp(p, classes[i].name, strlen(classes[i].name)) == 0)
            return i;
    return -1;
}

/*
 * Tests c against the list at p, which follows the '[' and any negation. Returns what follows
 * the ']', or NULL if there is none. The shell's lists have backslash escapes.
 */
static const char *match_bracket(const char *p, int c, int escapes, int *found)
{
    *found = 0;
    do {
        int class = class_at(p), low, high;

        if (*p == '\0')
            return NULL;
        if (class >= 0) {
            *found |= classes[class].has(c) != 0;
            p += strlen(classes[class].name);
            continue;
        }
        p += escapes && p[0] == '\\' && p[1] != '\0';
        low = high = (unsigned char)*p++;
        if (p[0] == '-' && p[1] != ']' && p[1] != '\0') {
            high = (unsigned char)p[1];
            p += 2;
        }
        *found |= c >= low && c <= high;
    } while (*p != ']');
    return p + 1;
}
