/* Backslash escapes, for echo, printf and tr. */

/* Decodes the escape after a backslash at *p, and moves *p past it. */
static int decode_escape(const char **p)
{
    const char *letter = **p == '\0' ? NULL : strchr("a\ab\be\033f\fn\nr\rt\tv\v\\\\", **p);
    int value = 0;

    if (**p >= '0' && **p <= '7') {
        for (int i = 0; i < 3 && **p >= '0' && **p <= '7'; i++)
            value = value * 8 + (*(*p)++ - '0');
        return value & 255;
    }
    if (letter == NULL || *letter < ' ')
        return '\\';
    ++*p;
    return letter[1];
}

/* Copies s to *to as echo prints it, and advances *to. Returns 0 if \c ended the output. */
static int copy_unescaped(char **to, const char *s)
{
    while (*s != '\0') {
        int c = *s++;

        if (c == '\\' && *s == 'c')
            return 0;
        if (c == '\\') {
            s += s[0] == '0' && s[1] >= '0' && s[1] <= '7';
            c = decode_escape(&s);
        }
        *(*to)++ = c;
    }
    return 1;
}
