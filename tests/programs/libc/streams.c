/* Positions, modes and buffers of streams. */
#include <stdio.h>
#include <stdio_ext.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int main(void)
{
    static char big[10000];
    char name[] = "fileXXXXXX", text[16], *line = NULL;
    FILE *f = fdopen(mkstemp(name), "w+");
    size_t size = 0;
    fpos_t mark;
    long n;

    fputs("one\ntwo\n", f);
    printf("%zu %ld\n", __fpending(f), ftell(f));
    memset(big, 'x', sizeof big);
    fwrite(big, 1, sizeof big, f);
    rewind(f);
    ungetc(fgetc(f) - 32, f);
    fputs(fgets(text, sizeof text, f), stdout);
    fgetpos(f, &mark);
    fflush(f);
    printf("%ld\n", (long)lseek(fileno(f), 0, SEEK_CUR));
    while ((n = getline(&line, &size, f)) > 0)
        printf("%ld\n", n);
    printf("%d %d\n", !!feof(f), !!ferror(f));
    fsetpos(f, &mark);
    fputc('T', f);
    fseek(f, -1, SEEK_CUR);
    printf("%zu %.4s\n", fread(text, 2, 2, f), text);
    f = freopen(name, "a", f);
    fputs("end", f);
    printf("%ld\n", ftell(f));
    fclose(f);
    f = fopen(name, "r");
    setbuf(f, NULL);
    fgets(text, sizeof text, f);
    printf("%ld %d\n", (long)lseek(fileno(f), 0, SEEK_CUR), fputc('x', f));
    printf("%d %d\n", !!ferror(f), fopen(name, "wx") == NULL);
    fclose(f);
    printf("%d\n", remove(name));
    f = tmpfile();
    fprintf(f, "%d", 42);
    rewind(f);
    puts(fgets(text, sizeof text, f));
    return 0;
}
