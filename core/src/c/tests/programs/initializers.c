#include <stdio.h>
typedef unsigned char u8;
struct empty {};
struct pair { u8 a, b; u8 c[2]; };
struct named { u8 text[6]; u8 n; };
struct nest { u8 first; struct pair pair; u8 last; struct named named; };
union either { struct { u8 a, b; }; struct pair pair; };
struct flexible { u8 n; struct pair items[]; };
struct holes { u8 a; struct empty none; u8 b; };
struct bits { unsigned a : 3, : 2, b : 3; int c : 8; };

#define DUMP(x) dump(#x, &x, sizeof x)
static void dump(const char *name, const void *object, size_t size)
{
    printf("%s:", name);
    for (const u8 *byte = object; size--; byte++)
        printf(" %x", *byte);
    printf("\n");
}

#define OBJECTS(storage) { \
    storage struct pair flat = {1, 2, 3, 4}, braced = {1, 2, {3}}, none = {}, literal = (struct pair){5, 6}; \
    storage struct named text = {"hello", 9}, full = {{"sixsix"}, 1}; \
    storage struct nest elided = {1, 2, 3, 4, 5, 6, "ab", 7}, designated = {.pair.c[1] = 8, 9, .first = 1, 2}; \
    storage struct nest again = {.pair = {1, 2, 3, 4}, .pair = {.b = 7}, .named.text = "x"}; \
    storage struct nest copied = {1, (struct pair){2, 3}, 4}; \
    storage union either anonymous = {.b = 7, .a = 8}, first = {{6, 5}}, other = {.pair = {1, 2, 3, 4}}; \
    storage struct holes holes = {1, {}, 2}; \
    storage u8 open[] = {1, [4] = 2, 3, [2] = 4}, ranges[8] = {[1 ... 5] = 9, [3 ... 4] = 7, 6}, scalar = {3}; \
    storage u8 grid[][3] = {1, 2, 3, {4}, [3][1] = 5, 6, 7}, words[][3] = {"ab", {"c"}, 'd'}, string[] = {"a\0b" "c"}; \
    storage int wide[] = L"é\x1234" "z"; \
    DUMP(flat); DUMP(braced); DUMP(none); DUMP(literal); DUMP(text); DUMP(full); DUMP(elided); DUMP(designated); \
    DUMP(again); DUMP(copied); DUMP(anonymous); DUMP(first); DUMP(other); DUMP(holes); DUMP(open); DUMP(ranges); \
    DUMP(scalar); DUMP(grid); DUMP(words); DUMP(string); DUMP(wide); }

int numbers[5] = {10, 20, 30, 40, 50}, tentative, tentative = 3, tentative;
extern int later[];
int *middle = &numbers[1] + 1, *end = numbers + sizeof numbers / sizeof *numbers - 1, *forward = later;
int later[] = {7};
const char *tail = "string" + 3, *names[] = {"one", [2] = "three"};
struct pair *made = &(struct pair){.b = 4}, copy = (struct pair){1, 2}, pairs[] = {(struct pair){3}, {4}};
struct flexible flexible = {2, {{1}, {2, 3}}};
struct bits bits = {9, 2, -1};
const int five = 5;
int six = five + 1;
long offset = (long)&((struct nest *)0)->last;
double real = 1 / 2 + 1 / 2.0;
struct ring { struct ring *next; } ring = {&ring};
static int one(void) { return 1; }
int (*table[])(void) = {one, &one, [3] = *one};

int main(void)
{
    OBJECTS()
    static struct nest kept = {.pair.c = {1, 2}, 3, "abc"};
    DUMP(kept); DUMP(copy); DUMP(pairs); DUMP(bits);
    printf("%d %d %d %d %s %s %d\n", *middle, *end, *forward, tentative, tail, names[2], !names[1]);
    printf("%d %d %d %ld %f %d %d\n", made->b, flexible.items[1].b, six, offset, real, ring.next == &ring, table[3]());
    for (int round = 0; round < 2; round++) {
        int fresh[3] = {round}, *literal = (int[]){round, 5};
        printf("%d %d %d\n", fresh[0], fresh[2]++, literal[1]++);
    }
}
