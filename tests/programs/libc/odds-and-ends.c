/* Strings, sorting, options, the environment, dates, paths and addresses. */
#include <arpa/inet.h>
#include <getopt.h>
#include <libgen.h>
#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static int by_value(const void *a, const void *b)
{
    return *(const int *)a - *(const int *)b;
}

int main(void)
{
    char *args[] = { "x", "-ab", "1", "--size=2", "--qu", "-z", "--", "-a", NULL };
    struct option longs[] = { { "size", 1, NULL, 's' }, { "quiet", 0, NULL, 'q' }, { 0 } };
    const char *six[] = { "::", "::1", "1:0:0:2:0:0:0:3", "fe80::", "1:2", "1::2::3" };
    char text[99] = ",a,,b", path[] = "/usr//lib/", port[8], bytes[16], *env[] = { "V=e", NULL };
    int numbers[] = { 5, 3, 9, 1, 7 }, key = 7, c;
    struct tm tm = { .tm_year = 100, .tm_mon = 13, .tm_mday = 30 };
    struct addrinfo hints = { .ai_family = AF_INET, .ai_socktype = SOCK_STREAM }, *ai;
    time_t when = 951827696;

    for (char *t = strtok(text, ","); t != NULL; t = strtok(NULL, ","))
        puts(t);
    puts(strncat(strcpy(text, "ab"), "cdef", 2));
    printf("%s %s %d\n", strstr("banana", "nan"), strrchr("a/b/c", '/'), strcasecmp("aB", "Ab"));
    qsort(numbers, 5, sizeof(int), by_value);
    printf("%d\n", (int)((int *)bsearch(&key, numbers, 5, sizeof(int), by_value) - numbers));
    while ((c = getopt_long(8, args, ":ab:", longs, NULL)) != -1)
        printf("%c %s\n", c, optarg != NULL ? optarg : "-");
    setenv("V", "1", 1);
    setenv("V", "2", 0);
    printf("%d %s\n", optind, getenv("V"));
    unsetenv("V");
    strftime(text, sizeof text, "%F %T %a %j %U %I%p", gmtime(&when));
    printf("%d %s\n", getenv("V") == NULL, text);
    printf("%ld ", (long)timegm(&tm));
    fputs(asctime(&tm), stdout);
    puts(basename(strcpy(text, path)));
    puts(dirname(path));
    for (int i = 0; i < 6; i++)
        puts(inet_pton(AF_INET6, six[i], bytes) ? inet_ntop(AF_INET6, bytes, text, 99) : "bad");
    printf("%x %d\n", ntohl(inet_addr("127.1")), inet_pton(AF_INET, "1.2.3", bytes));
    getaddrinfo("127.0.0.1", "8080", &hints, &ai);
    getnameinfo(ai->ai_addr, ai->ai_addrlen, text, 99, port, 8, NI_NUMERICHOST | NI_NUMERICSERV);
    freeaddrinfo(ai);
    srand48(1);
    printf("%s %s %ld\n", text, port, lrand48());
    fflush(stdout);
    execle("/bin/sh", "sh", "-c", "echo $V", (char *)NULL, env);
    return 1;
}
