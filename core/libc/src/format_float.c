/* printf's %f, %e, %g and %a. The machine supplies the decimal digits. */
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

/* %a, after its "0x". With no precision it has as many digits as the value needs. */
static int hexadecimal(char *text, double value, int precision)
{
    union { double value; unsigned long bits; } as = { value };
    int biased = as.bits >> 52, exponent = value == 0 ? 0 : biased == 0 ? -1022 : biased - 1023;
    unsigned long digits = as.bits % (1UL << 52) + (biased == 0 ? 0 : 1UL << 52);
    int length = 0;

    if (precision >= 0 && precision < 13) {
        unsigned long unit = 1UL << (52 - 4 * precision);

        digits += unit / 2 - 1 + digits / unit % 2;     /* a tie goes to the even digit */
    }
    for (int i = 0; i == 0 || (precision < 0 ? digits != 0 : i <= precision); i++) {
        if (i == 1)
            text[length++] = '.';
        text[length++] = "0123456789abcdef"[digits >> 52];
        digits = digits % (1UL << 52) * 16;
    }
    text[length++] = 'p';
    text[length++] = exponent < 0 ? '-' : '+';
    return length + __builtin_format_double(text + length, 8, __builtin_fabs(exponent), 'f', 0);
}

static int finite_text(char *text, struct __conversion *c, double value)
{
    int style = c->letter | 0x20, precision = c->precision < 0 ? 6 : c->precision, length;

    if (precision > MAX_PRECISION)
        precision = MAX_PRECISION;
    if (style == 'a')
        return hexadecimal(text, value, c->precision < 0 ? -1 : precision);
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
    char text[TEXT_SIZE], prefix[4] = { c->sign };
    int length = 3;

    if (value < 0 || (value == 0 && 1 / value < 0))
        prefix[0] = '-';
    value = __builtin_fabs(value);
    if (value != value || value == __builtin_inf()) {
        __builtin_memmove(text, value != value ? "nan" : "inf", 3);
        c->zeros = 0;
    } else {
        length = finite_text(text, c, value);
        if (c->letter == 'a' || c->letter == 'A')
            __builtin_memmove(prefix + (prefix[0] != '\0'), c->letter == 'a' ? "0x" : "0X", 2);
    }
    if (c->letter < 'a')
        for (int i = 0; i < length; i++)
            if (text[i] >= 'a')
                text[i] -= 'a' - 'A';
    __format_field(sink, c, prefix, 0, text, length);
}
