#include <float.h>
#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#define KIND(x) _Generic((x), char: "char", int: "int", unsigned: "unsigned", long: "long", \
    unsigned long: "ulong", long long: "llong", unsigned long long: "ullong", float: "float", double: "double", \
    char *: "char *", const char *: "const char *", void *: "void *", default: "other")
#define LAYOUT(...) { typedef __VA_ARGS__ T; printf("%zu/%zu ", sizeof(T), _Alignof(T)); }

enum colour { RED, GREEN = 5, BLUE, };
enum sign { MINUS = -1 };
enum forward *pointer_to_forward;
struct packed { char c; int i; long wide : 61, wider : 62; } __attribute__((packed));
struct outer { int tag; union { int i; struct { char low, high; }; }; struct { int deep[3]; } inner; };
struct flags { unsigned small : 3; int negative : 4; bool truth : 1; enum colour colour : 3; unsigned full : 32; };
typedef int row[3], function(int);
_Static_assert(sizeof(row) == 12, "three ints");

int main(void)
{
    char c = 200;
    const char *text = "x";
    printf("%s %s %s %s %s\n", KIND(c), KIND(+c), KIND('a'), KIND(1u + 1), KIND(1u + 1L));
    printf("%s %s %s %s %s\n", KIND(1UL + 1LL), KIND(2147483648), KIND(0x80000000), KIND(1 << 1L), KIND(1.f * 2));
    printf("%s %s %s %s\n", KIND("s"), KIND(text), KIND(c ? text : NULL), KIND(c ? (void *)&c : &c));
    printf("%s %s %s\n", KIND(sizeof c), KIND(text - text), KIND((enum colour)0));
    LAYOUT(struct { char c; double d; short s; }) LAYOUT(union { char c[5]; int i; }) LAYOUT(struct {})
    LAYOUT(struct { char c; int : 0; char d; }) LAYOUT(struct { char c; int b : 25; }) LAYOUT(struct packed)
    LAYOUT(struct { short n; long tail[]; }) LAYOUT(long double) LAYOUT(struct { char c; _Alignas(8) char d; })
    printf("%zu %zu\n", offsetof(struct outer, high), offsetof(struct outer, inner.deep[2]));

    printf("%d %d %d %d %d\n", c, (unsigned char)c, -1 < 1u, -7 / 2, -7 % 2);
    printf("%d %d %d %d %d\n", (bool)256, (bool)0.1, 0b101, 017, '\377');
    printf("%u %lu %d %ld\n", UINT_MAX + 1, -(unsigned long)1, -8 >> 1, INT64_C(1) << 62);
    printf("%f %e %f %d %lu\n", 0x1.8p1, DBL_MAX, (double)(float)16777217, (int)-2.9, (unsigned long)1e19);
    double zero = 0, nan = zero / zero;
    printf("%d %d %d %d %d\n", nan == nan, nan != nan, !(nan < 1), 1 / -zero < 0, !-zero);
    printf("%d %d %d %zu\n", BLUE, (enum sign)-1 < 0, (enum colour)-1 < 0, sizeof "a\tb\101\x41é");

    struct flags flags = {7, -8, 2, BLUE, 1};
    int assigned = flags.small = 9;
    flags.negative += 15;
    printf("%d %d %d %d %d %d\n", assigned, flags.negative, flags.truth, flags.colour, flags.small - 2 < 0, flags.full - 2 < 0);
    struct packed packed = {1, 2, -3, 4};
    packed.wider -= 9;
    printf("%d %ld %ld\n", packed.i, (long)packed.wide, (long)packed.wider);
    struct outer outer = {.i = 0x4142};
    __typeof__(outer) copy = outer;
    printf("%c%c\n", copy.high, copy.low);

    bool flag = false;
    flag++, flag++;
    c *= 1.5;
    { int row = 2; printf("%d %d %d\n", flag, c, row * row); }
    { struct outer { char only; }; printf("%zu\n", sizeof(struct outer)); }
    int numbers[4] = {1, 2, 3, 4}, *back = (int *)((uintptr_t)numbers + 4);
    printf("%d %d %d %ld\n", *back, 2[numbers], *(int *)((void *)back + 8), (int *)(&numbers + 1) - back);
}
