#include <stdarg.h>
#include <stdio.h>

struct point { int x; double y; char name[20]; };
typedef int operation(int);
operation twice;

static struct point moved(struct point point, int by) { point.x += by; return point; }
int twice(int n) { return 2 * n; }
static int (*choose(int which))(int) { return which ? twice : 0; }
static int apply(int f(int), int n) { return (**f)(n); }
static int counter(void) { static int count = 10; return count++; }
static int through_pointer(int n) { int *p = &n; ++*p; return n; }

double old_style(letter, ratio, numbers, count)
    float ratio; char letter; int numbers[];
{
    return letter + ratio + numbers[count];
}

static void describe(const char *kinds, va_list list)
{
    for (; *kinds; kinds++) {
        if (*kinds == 'i') printf("%d ", va_arg(list, int));
        if (*kinds == 'd') printf("%f ", va_arg(list, double));
        if (*kinds == 'L') printf("%f ", (double)va_arg(list, long double));
        if (*kinds == 'p') printf("%s ", va_arg(list, struct point).name);
    }
}

static void describe_twice(const char *kinds, ...)
{
    va_list list, copy;
    va_start(list, kinds);
    va_copy(copy, list);
    describe(kinds, list);
    describe(kinds, copy);
    va_end(list);
    va_end(copy);
}

static int trace(int n, int m, int matrix[*][*]);
static int trace(int n, int m, int matrix[n][m])
{
    int sum = sizeof *matrix;
    while (n--)
        sum += matrix[n][n];
    return sum;
}

static void variable_lengths(int n)
{
    int matrix[n][n + 1];
    typedef char line[n++];
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 4; j++)
            matrix[i][j] = 10 * i + j;
    int (*row)[n] = matrix + 2;
    printf("%zu %zu %d %d %ld\n", sizeof matrix, sizeof(line), trace(3, 4, matrix), row[-1][1], row - matrix);
    for (int round = 0; round < 1000; round++) {
        char large[100000 + round];
        large[round] = 1;
    }
}

static long deep(long n) { return n ? 1 + deep(n - 1) : 0; }

int main(int argc, char *argv[])
{
    struct point a = {1, 2.5, "first"}, b = moved(moved(a, 1), 2), c;
    c = b = moved(b, 3);
    printf("%d %d %d %s %d\n", a.x, b.x, c.x, moved(a, 0).name, (argc ? a : b).x);
    counter();
    printf("%d %d %d %d\n", choose(1)(4), apply(&twice, 5), counter(), through_pointer(1));
    printf("%f %d\n", old_style(257, 0.5, (int[]){1, 2}, 1), argv[argc] == NULL);
    describe_twice("idpLi", (char)-1, 1.5f, a, 2.5L, 7);
    variable_lengths(3);
    printf("%ld\n", deep(100000));

    int *numbers = malloc(5000 * sizeof *numbers);
    for (int i = 0; i < 5000; i++)
        numbers[i] = i;
    numbers = realloc(numbers, 6000 * sizeof *numbers);
    int *kept;
    memcpy(&kept, &numbers, sizeof kept);
    printf("%d %x %d\n", kept[4999], *(int *)((char *)kept + 4094), strcmp("a", "b") < 0);
    free(numbers);
}
