/* Just enough libc for the compiler's tests. */
#include <stdarg.h>
#include <stdio.h>

int main(int, char **, char **);

int optind = 1;
int signals_handled;

void _start(int argc, char **argv, char **envp)
{
    exit(main(argc, argv, envp));
}

void __sighandler(void (*handler)(void))
{
    signals_handled++;
    if (handler)
        handler();
}

void *malloc(size_t size) { return __builtin_malloc(size); }
void *realloc(void *block, size_t size) { return __builtin_realloc(block, size); }
void free(void *block) { __builtin_free(block); }
void *memcpy(void *to, const void *from, size_t size) { return __builtin_memmove(to, from, size); }
size_t strlen(const char *text) { return __builtin_strlen(text); }
int strcmp(const char *a, const char *b) { return __builtin_strcmp(a, b); }
char *strcpy(char *to, const char *from) { return memcpy(to, from, strlen(from) + 1); }

double
sqrt(double value)
{
    return __builtin_sqrt(value);
}

static void put_unsigned(unsigned long value, int base)
{
    if (value >= base)
        put_unsigned(value / base, base);
    write(1, &"0123456789abcdef"[value % base], 1);
}

static void put_signed(long value)
{
    write(1, "-", value < 0);
    put_unsigned(value < 0 ? -value : value, 10);
}

static void put_double(double value, int conversion)
{
    char digits[400];
    write(1, "-", value < 0 || 1 / value < 0);
    write(1, digits, __builtin_format_double(digits, sizeof digits, __builtin_fabs(value), conversion, 6));
}

/* It has no flags, widths or precisions. */
int printf(const char *format, ...)
{
    va_list list;
    va_start(list, format);
    for (; *format; format++) {
        if (*format != '%') {
            write(1, format, 1);
            continue;
        }
        int is_long = 0;
        while (*++format == 'l' || *format == 'z')
            is_long = 1;
        char *text, letter;
        switch (*format) {
        case 'd':
            put_signed(is_long ? va_arg(list, long) : va_arg(list, int));
            break;
        case 'u':
        case 'x':
            put_unsigned(is_long ? va_arg(list, unsigned long) : va_arg(list, unsigned), *format == 'u' ? 10 : 16);
            break;
        case 'e':
        case 'f':
            put_double(va_arg(list, double), *format);
            break;
        case 's':
            text = va_arg(list, char *);
            write(1, text, strlen(text));
            break;
        default:
            letter = *format == 'c' ? va_arg(list, int) : *format;
            write(1, &letter, 1);
        }
    }
    va_end(list);
    return 0;
}
