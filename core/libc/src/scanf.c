/* The scanf family. It looks one byte ahead, and leaves that byte in the stream. */
#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/libc_impl.h>

struct input {
    FILE *stream;       /* or NULL, to read `text` */
    const char *text;
    int count;          /* bytes consumed */
    int width;          /* bytes that this conversion may still take */
    int ended;
    char number[512];   /* the text of the number being read */
    int length;
};

static int peek(struct input *in)
{
    int c;

    if (in->width == 0 || in->ended)
        return EOF;
    if (in->stream != NULL)
        c = __stream_peek(in->stream);
    else
        c = in->text[in->count] == '\0' ? EOF : (unsigned char)in->text[in->count];
    in->ended = c == EOF;
    return c;
}

static void advance(struct input *in)
{
    if (in->stream != NULL)
        in->stream->start++;
    in->count++;
    in->width--;
}

static void skip_space(struct input *in)
{
    while (isspace(peek(in)))
        advance(in);
}

/* Adds the next byte to the number if it is one of the first n of `set`, in either case. */
static int accept_from(struct input *in, const char *set, int n)
{
    int c = peek(in);

    if (c == EOF || in->length == sizeof in->number - 1 || !__builtin_memchr(set, tolower(c), n))
        return 0;
    in->number[in->length++] = c;
    in->number[in->length] = '\0';
    advance(in);
    return 1;
}

static int accept_digits(struct input *in, int base)
{
    int n = 0;

    while (accept_from(in, "0123456789abcdef", base))
        n++;
    return n;
}

static int accept_word(struct input *in, const char *word)
{
    while (*word != '\0' && accept_from(in, word, 1))
        word++;
    return *word == '\0';
}

static int scan_integer(struct input *in, int letter, int size, void *to)
{
    int base = letter == 'd' || letter == 'u' ? 10 : letter == 'o' ? 8 : letter == 'i' ? 0 : 16;
    int zero;

    accept_from(in, "+-", 2);
    zero = accept_word(in, "0");
    if (zero && (base == 0 || base == 16) && accept_word(in, "x"))
        base = 16;
    if (base == 0)
        base = zero ? 8 : 10;
    if (accept_digits(in, base) + zero == 0)
        return 0;
    if (to != NULL && (letter == 'd' || letter == 'i'))
        __store_integer(to, size, strtol(in->number, NULL, base));
    else if (to != NULL)
        __store_integer(to, letter == 'p' ? 'l' : size, strtoul(in->number, NULL, base));
    return 1;
}

static int accept_float(struct input *in)
{
    int digits;

    accept_from(in, "+-", 2);
    if (accept_word(in, "n"))
        return accept_word(in, "an");
    if (accept_word(in, "i"))
        return accept_word(in, "nf") && (!accept_word(in, "i") || accept_word(in, "nity"));
    digits = accept_digits(in, 10);
    if (accept_word(in, "."))
        digits += accept_digits(in, 10);
    if (digits > 0 && accept_word(in, "e")) {
        accept_from(in, "+-", 2);
        accept_digits(in, 10);
    }
    return digits > 0;
}

static int scan_float(struct input *in, int size, void *to)
{
    if (!accept_float(in))
        return 0;
    if (to != NULL && size == 'l')
        *(double *)to = strtod(in->number, NULL);
    else if (to != NULL)
        *(float *)to = strtod(in->number, NULL);
    return 1;
}

/* Fills `set` from the text after "%[", and returns where its ']' is. */
static const char *parse_set(const char *format, char *set)
{
    const unsigned char *p = (const unsigned char *)format;
    int negated = *p == '^';

    __builtin_memset(set, negated, 256);
    p += negated;
    for (int first = 1; *p != '\0' && (first || *p != ']'); first = 0, p++) {
        int low = *p;

        if (p[1] == '-' && p[2] != ']' && p[2] >= low)
            p += 2;
        __builtin_memset(set + low, !negated, *p - low + 1);
    }
    return (const char *)p;
}

static int scan_text(struct input *in, int letter, const char *set, char *to)
{
    int n = 0, c;

    while ((c = peek(in)) != EOF && (letter == 'c' || (letter == 's' ? !isspace(c) : set[c]))) {
        if (to != NULL)
            to[n] = c;
        n++;
        advance(in);
    }
    if (to != NULL && n > 0 && letter != 'c')
        to[n] = '\0';
    return n > 0;
}

/* Does the conversion whose letter is at *format. Returns whether the input matched. */
static int convert(struct input *in, const char **format, int width, int size, void *to)
{
    int letter = **format;
    char set[256];

    if (letter != 'c' && letter != '[' && letter != 'n')
        skip_space(in);
    in->width = width > 0 ? width : letter == 'c' ? 1 : INT_MAX;
    in->length = 0;
    switch (letter) {
    case 'd': case 'i': case 'u': case 'o': case 'x': case 'X': case 'p':
        return scan_integer(in, letter, size, to);
    case 'f': case 'F': case 'e': case 'E': case 'g': case 'G': case 'a':
        return scan_float(in, size, to);
    case '[':
        *format = parse_set(*format + 1, set);
        return **format == ']' && scan_text(in, letter, set, to);
    case 's': case 'c':
        return scan_text(in, letter, NULL, to);
    case 'n':
        if (to != NULL)
            __store_integer(to, size, in->count);
        return 1;
    }
    return 0;
}

static int scan(struct input *in, const char *p, va_list args)
{
    int assigned = 0;

    for (; *p != '\0'; p++) {
        in->width = INT_MAX;
        if (isspace(*p)) {
            skip_space(in);
        } else if (*p != '%' || p[1] == '%') {
            if (*p == '%') {
                p++;
                skip_space(in);
            }
            if (peek(in) != (unsigned char)*p)
                break;
            advance(in);
        } else {
            int discard = *++p == '*', width = 0;
            void *to = discard ? NULL : va_arg(args, void *);
            char size;

            if (!discard && (unsigned long)to < 4096)
                __builtin_fault("`scanf` needs an address to store into: is an `&` missing?");
            for (p += discard; isdigit(*p); p++)
                width = width * 10 + (*p - '0');
            p = __parse_size(p, &size);
            if (!convert(in, &p, width, size, to))
                break;
            assigned += !discard && *p != 'n';
        }
    }
    return *p != '\0' && assigned == 0 && in->ended ? EOF : assigned;
}

int vfscanf(FILE *f, const char *format, va_list args)
{
    struct input in = { f };
    int result;

    __stream_enter(f);
    result = scan(&in, format, args);
    __stream_leave(f);
    return result;
}

int vsscanf(const char *text, const char *format, va_list args)
{
    struct input in = { NULL, text };

    return scan(&in, format, args);
}

int vscanf(const char *format, va_list args)
{
    return vfscanf(stdin, format, args);
}

int scanf(const char *format, ...)
{
    va_list args;
    int result;

    va_start(args, format);
    result = vfscanf(stdin, format, args);
    va_end(args);
    return result;
}

int fscanf(FILE *f, const char *format, ...)
{
    va_list args;
    int result;

    va_start(args, format);
    result = vfscanf(f, format, args);
    va_end(args);
    return result;
}

int sscanf(const char *text, const char *format, ...)
{
    va_list args;
    int result;

    va_start(args, format);
    result = vsscanf(text, format, args);
    va_end(args);
    return result;
}
