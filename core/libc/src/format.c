/* The engine of the printf family: reads a format, and converts all but floating point. */
#include <errno.h>
#include <string.h>
#include <sys/libc_impl.h>

static void emit(struct __sink *sink, const char *s, size_t n)
{
    sink->count += n;
    if (sink->stream != NULL) {
        sink->failed |= __stream_put(sink->stream, s, n);
    } else if (sink->room > 0) {
        if (n > sink->room)
            n = sink->room;
        __builtin_memmove(sink->text, s, n);
        sink->text += n;
        sink->room -= n;
    }
}

static void repeat(struct __sink *sink, int c, int n)
{
    char run[64];

    __builtin_memset(run, c, sizeof run);
    for (; n > 0; n -= 64)
        emit(sink, run, n < 64 ? n : 64);
}

/* Emits a prefix such as "-" or "0x", some zeros and the body, padded to the width. */
void __format_field(struct __sink *sink, struct __conversion *c, const char *prefix, int zeros,
    const char *body, int length)
{
    int prefix_length = __builtin_strlen(prefix);
    int padding = c->width - prefix_length - zeros - length;

    if (padding > 0 && !c->left) {
        if (c->zeros)
            zeros += padding;
        else
            repeat(sink, ' ', padding);
    }
    if (prefix_length > 0)
        emit(sink, prefix, prefix_length);
    if (zeros > 0)
        repeat(sink, '0', zeros);
    emit(sink, body, length);
    if (padding > 0 && c->left)
        repeat(sink, ' ', padding);
}

static void format_digits(struct __sink *sink, struct __conversion *c, const char *prefix,
    unsigned long value, unsigned base)
{
    const char *digits = c->letter == 'X' ? "0123456789ABCDEF" : "0123456789abcdef";
    char text[64];
    int at = 64, zeros;

    for (; value != 0; value /= base)
        text[--at] = digits[value % base];
    zeros = (c->precision < 0 ? 1 : c->precision) - (64 - at);
    if (zeros <= 0)
        zeros = base == 8 && c->alternate;
    if (c->precision >= 0)
        c->zeros = 0;
    __format_field(sink, c, prefix, zeros, text + at, 64 - at);
}

static void format_signed(struct __sink *sink, struct __conversion *c, long value)
{
    if (c->size == 'h')
        value = (short)value;
    else if (c->size == 'H')
        value = (signed char)value;
    if (value < 0)
        format_digits(sink, c, "-", -(unsigned long)value, 10);
    else
        format_digits(sink, c, c->sign == 0 ? "" : c->sign == '+' ? "+" : " ", value, 10);
}

static void format_unsigned(struct __sink *sink, struct __conversion *c, unsigned long value)
{
    unsigned base = c->letter == 'u' ? 10 : c->letter == 'o' ? 8 : c->letter == 'b' ? 2 : 16;
    char prefix[3] = { '0', c->letter, '\0' };

    if (c->size == 'h')
        value = (unsigned short)value;
    else if (c->size == 'H')
        value = (unsigned char)value;
    if (!c->alternate || value == 0 || base == 8 || base == 10)
        prefix[0] = '\0';
    format_digits(sink, c, prefix, value, base);
}

static void format_string(struct __sink *sink, struct __conversion *c, const char *s)
{
    int length = 0;

    if (s == NULL)
        s = "(null)";
    if (c->precision < 0)
        length = __builtin_strlen(s);

    /* With a precision, the text needs no terminator. */
    while (length < c->precision && s[length] != '\0')
        length++;
    c->zeros = 0;
    __format_field(sink, c, "", 0, s, length);
}

/* Reads a length modifier as 'H' (char), 'h' (short), 'l' (8 bytes) or 0 (int). */
const char *__parse_size(const char *p, char *size)
{
    for (*size = 0;; p++) {
        switch (*p) {
        case 'h':
            *size = *size == 'h' ? 'H' : 'h';
            break;
        case 'l': case 'L': case 'j': case 'z': case 't':
            *size = 'l';
            break;
        default:
            return p;
        }
    }
}

void __store_integer(void *to, int size, long value)
{
    if (size == 'H')
        *(char *)to = value;
    else if (size == 'h')
        *(short *)to = value;
    else if (size == 'l')
        *(long *)to = value;
    else
        *(int *)to = value;
}

static const char *parse_number(const char *p, int *n, va_list *args)
{
    if (*p == '*') {
        *n = va_arg(*args, int);
        return p + 1;
    }
    for (*n = 0; *p >= '0' && *p <= '9'; p++)
        *n = *n * 10 + (*p - '0');
    return p;
}

/* Reads the flags, the width and the precision. */
static const char *parse_layout(const char *p, struct __conversion *c, va_list *args)
{
    for (;; p++) {
        if (*p == '-')
            c->left = 1;
        else if (*p == '0')
            c->zeros = 1;
        else if (*p == '#')
            c->alternate = 1;
        else if (*p == '+' || *p == ' ')
            c->sign = c->sign == '+' ? '+' : *p;
        else if (*p != '\'')
            break;
    }
    p = parse_number(p, &c->width, args);
    if (c->width < 0) {
        c->left = 1;
        c->width = -c->width;
    }
    return *p == '.' ? parse_number(p + 1, &c->precision, args) : p;
}

/* Returns 0 if the letter is not a conversion. */
static int convert(struct __sink *sink, struct __conversion *c, va_list *args)
{
    char byte;

    switch (c->letter) {
    case 'd': case 'i':
        format_signed(sink, c, c->size == 'l' ? va_arg(*args, long) : va_arg(*args, int));
        return 1;
    case 's':
        format_string(sink, c, va_arg(*args, char *));
        return 1;
    case 'u': case 'o': case 'x': case 'X': case 'b':
        format_unsigned(sink, c,
            c->size == 'l' ? va_arg(*args, unsigned long) : va_arg(*args, unsigned));
        return 1;
    case 'c':
        byte = va_arg(*args, int);
        __format_field(sink, c, "", 0, &byte, 1);
        return 1;
    case 'p':
        format_digits(sink, c, "0x", (unsigned long)va_arg(*args, void *), 16);
        return 1;
    case 'f': case 'F': case 'e': case 'E': case 'g': case 'G': case 'a': case 'A':
        __format_float(sink, c, va_arg(*args, double));
        return 1;
    case 'm':
        format_string(sink, c, strerror(errno));
        return 1;
    case 'n':
        __store_integer(va_arg(*args, void *), c->size, sink->count);
        return 1;
    case '%':
        emit(sink, "%", 1);
        return 1;
    }
    return 0;
}

int __format(struct __sink *sink, const char *p, va_list list)
{
    const char *end = p + __builtin_strlen(p), *percent;
    va_list args;

    va_copy(args, list);
    while ((percent = __builtin_memchr(p, '%', end - p)) != NULL) {
        struct __conversion c = { .precision = -1 };

        if (percent != p)
            emit(sink, p, percent - p);
        p = percent + 1;
        if (*p < 'A')
            p = parse_layout(p, &c, &args);
        p = __parse_size(p, &c.size);
        c.letter = *p;
        if (convert(sink, &c, &args))
            p++;
        else
            emit(sink, percent, p - percent);
    }
    if (p != end)
        emit(sink, p, end - p);
    va_end(args);
    return sink->failed ? EOF : (int)sink->count;
}
