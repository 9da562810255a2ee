/* Locales, of which there is only "C". */
#include <locale.h>
#include <string.h>

char *setlocale(int category, const char *name)
{
    if (name == NULL || *name == '\0' || strcmp(name, "C") == 0 || strcmp(name, "POSIX") == 0)
        return "C";
    return NULL;
}
