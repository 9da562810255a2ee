#include <stdio.h>
#include <limits.h>
#include <stdint.h>
#define str(x) #x
#define xstr(x) str(x)
#define cat(a, b) a ## b
#define cat3(a, b, c) a ## b ## c
#define show(...) printf("%s\n", xstr((__VA_ARGS__)))
#define log(format, ...) printf(format "\n", ##__VA_ARGS__)
#define named(first, rest...) first + (rest)
#define self self + 1
#define ping(x) x pong
#define pong(x) x ping
#define twice(f) f(f(1))
#define inc(x) ((x) + 1)
#define empty
#define nothing()
#define object (1)
#define long_line 1 + \
    2

#if defined(cat) && !defined nope && (nope || 1) && -1 < 0 && !(-1 < 0u) && 1 << 40 && 'a' == 97
#define VERDICT "right"
#elif 1 / 0
#error not reached
#else
it's not C at all
#endif
#if 0
#if 1
#error nested
#else
#error nested
#endif
#elif 0 && 1 / 0 || (1 ? 0 : 1 / 0)
#error folded
#elif UINT64_MAX > INT_MAX && LONG_MIN < 0
#define SECOND 2
#endif
#define HEADER <stdbool.h>
#include HEADER
#

int main(void)
<%
    show(self, ping(1)(2)(3), twice(inc), inc, empty nothing() object);
    show(cat(1, 2), cat(, x), cat(x, ), cat3(, , ), cat3(a, , c), cat(in, c)(4), cat(+, =));
    printf("%s|%s\n", str( "a\n"   'b' /* gone */ c ), str());
    log("bare");
    log("%d %d", named(1, 2, 3), long_line);
    printf("%s %d %d\n", VERDICT, SECOND, true);
#pragma push_macro("SECOND")
#undef SECOND
#define SECOND 3
    printf("%d ", SECOND);
#pragma pop_macro("SECOND")
    printf("%d %d %s\n", SECOND, __LINE__, __func__);
#line 700 "other.c"
    printf("%d %s\n", __LINE__, __FILE__);
    int pair<:2:> = {inc(
#ifdef SECOND
        5
#endif
    )};
    pri\
ntf("%d\n", pair[0]);
%>
