/* printf's %f, %e and %g. The machine supplies the digits. */
#include <sys/libc_impl.h>

#define MAX_PRECISION 1100              /* a double has no digits beyond this */
#define TEXT_SIZE (MAX_PRECISION + 320)

/* Where the exponent begins, or the length if there is none. */
static int exponent_at(const char *text, int length)
{
    const char *e = __builtin_memchr(text, 'e', length);

    return e == NULL ? length : e - text;
}

/* %g is %e for very large and very small numbers, and %f for the rest. */
static int general(char *text, double value, int precision)
{
    int length = __builtin_format_double(text, TEXT_SIZE, value, 'e', precision - 1);
    int e = exponent_at(text, length), exponent = 0;

    for (int i = e + 2; i < length; i++)
        exponent = exponent * 10 + (text[i] - '0');
    if (text[e + 1] == '-')
        exponent = -exponent;
    if (exponent < -4 || exponent >= precision)
        return length;
    return __builtin_format_double(text, TEXT_SIZE, value, 'f', precision - 1 - exponent);
}

static int drop_zeros(char *text, int length)
{
    int e = exponent_at(text, length), keep = e;

    while (text[keep - 1] == '0')
        keep--;
    if (text[keep - 1] == '.')
        keep--;
    __builtin_memmove(text + keep, text + e, length - e);
    return length - (e - keep);
}

static int add_point(char *text, int length)
{
    int e = exponent_at(text, length);

    __builtin_memmove(text + e + 1, text + e, length - e);
    text[e] = '.';
    return length + 1;
}

static int finite_text(char *text, struct __conversion *c, double value)
{
    int style = c->letter | 0x20, precision = c->precision < 0 ? 6 : c->precision, length;

    if (precision > MAX_PRECISION)
        precision = MAX_PRECISION;
    if (style == 'g')
        length = general(text, value, precision == 0 ? 1 : precision);
    else
        length = __builtin_format_double(text, TEXT_SIZE, value, style, precision);
    if (__builtin_memchr(text, '.', length) == NULL)
        return c->alternate ? add_point(text, length) : length;
    return style == 'g' && !c->alternate ? drop_zeros(text, length) : length;
}

void __format_float(struct __sink *sink, struct __conversion *c, double value)
{
    char text[TEXT_SIZE], sign[2] = { c->sign, '\0' };
    int length = 3;

    if (value < 0 || (value == 0 && 1 / value < 0))
        sign[0] = '-';
    value = __builtin_fabs(value);
    if (value != value || value == __builtin_inf()) {
        __builtin_memmove(text, value != value ? "nan" : "inf", 3);
        c->zeros = 0;
    } else {
        length = finite_text(text, c, value);
    }
    if (c->letter < 'a')
        for (int i = 0; i < length; i++)
            if (text[i] >= 'a')
                text[i] -= 'a' - 'A';
    __format_field(sink, c, sign, 0, text, length);
}
