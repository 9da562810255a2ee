#include <setjmp.h>
#include <stdio.h>

#define MAX(a, b) ({ __typeof__(a) left = (a), right = (b); left > right ? left : right; })

static int say(int value) { printf("<%d>", value); return value; }

static const char *size(long value)
{
    switch (value) {
        printf("never");
    default:
        return "other";
    case -1:
    case 1L << 40:
        return "odd";
    case 0 ... 9:
        return "digit";
    }
}

static int unrolled(int count)
{
    int done = 0, rounds = (count + 2) / 3;
    switch (count % 3) {
    case 0: do { done++;
    case 2:      done++;
    case 1:      done++;
            } while (--rounds > 0);
    }
    return done;
}

static jmp_buf place;
static void dive(int depth)
{
    char filler[100] = "";
    if (depth == 0)
        longjmp(place, filler[0]);
    dive(depth - 1);
}

int main(void)
{
    printf("%s %s %s %s %d\n", size(5), size(10), size(-1), size(1L << 40), unrolled(7));
    for (int i = 0; i < 6; i++) {
        switch (i) {
        case 1: continue;
        case 2: say(2);
        case 3: break;
        case 5: goto out;
        }
        say(i);
    }
out:
    printf("%d", say(0) && say(1) || say(2) && !say(0));
    if (say(1) && (say(0) || say(3)) && !(say(4) && say(0)))
        printf(" yes\n");
    if (1) if (0) say(8); else say(9);
    goto inside;
    while (say(0)) {
        say(1);
    inside:
        say(2);
    }
    int n = 0;
    do { if (++n < 3) continue; say(n); } while (n < 4);
    printf("%d %d %d\n", MAX(n, MAX(2, 7)), n ?: 5, (say(1), n > 9 ? 1 : n > 3 ? 2 : 3));
    n ? (void)say(6) : (void)0;
    for (;;) { n += ({ if (n > 8) break; 3; }); }
    volatile int jumps = 0;
    if (1 == setjmp(place))
        say(n);
    if (jumps++ < 2)
        dive(50);
    { goto end; end: }
    printf("\n");
}
