/* Sorting and searching arrays. The sort is a merge sort, so equal items keep their order. */
#include <stdlib.h>

typedef int (*comparison)(const void *, const void *);

static void merge_sort(char *items, size_t count, size_t size, comparison compare, char *spare)
{
    char *middle = items + count / 2 * size, *end = items + count * size;
    char *left = items, *right = middle, *to = spare;

    if (count < 2)
        return;
    merge_sort(left, count / 2, size, compare, spare);
    merge_sort(right, count - count / 2, size, compare, spare);

    /* Once the left half is used up, the rest of the right half is already in place. */
    for (; left != middle; to += size) {
        if (right == end || compare(left, right) <= 0) {
            __builtin_memmove(to, left, size);
            left += size;
        } else {
            __builtin_memmove(to, right, size);
            right += size;
        }
    }
    __builtin_memmove(items, spare, to - spare);
}

void qsort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *))
{
    char *spare;

    if (count < 2)
        return;
    if ((spare = __builtin_malloc(count * size)) == NULL)
        __builtin_fault("`qsort` has no memory for a copy of this array: is the count right?");
    merge_sort(items, count, size, compare, spare);
    __builtin_free(spare);
}

void *bsearch(const void *key, const void *items, size_t count, size_t size,
    int (*compare)(const void *, const void *))
{
    size_t low = 0, high = count;

    while (low < high) {
        size_t middle = low + (high - low) / 2;
        char *item = (char *)items + middle * size;
        int order = compare(key, item);

        if (order == 0)
            return item;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return NULL;
}
