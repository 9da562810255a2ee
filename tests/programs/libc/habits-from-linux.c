/* What programs from Linux take for granted. */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <getopt.h>
#include <grp.h>
#include <pwd.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/sendfile.h>
#include <sys/utsname.h>
#include <unistd.h>

int main(void)
{
    char *words[] = { "p", "one", "-ab", "3", "two", "--size=4", "--", "-x", NULL };
    struct option options[] = { { "size", required_argument, NULL, 's' }, { NULL } };
    struct utsname system;
    atomic_int n = 1;
    struct rlimit none = { 0, 0 };
    off_t offset = 4;
    int c, expected = 1, fd = open("f", O_RDWR | O_CREAT, 0600);

    dprintf(open("/dev/stdout", O_WRONLY), "by name\n");
    TEMP_FAILURE_RETRY(write(fd, "not sent\n", 9));
    sendfile(1, fd, &offset, 100);
    printf("%ld %d\n", (long)offset, setrlimit(RLIMIT_CORE, &none));
    while ((c = getopt_long(8, words, "ab:", options, NULL)) != -1)
        printf("-%c %s\n", c, optarg != NULL ? optarg : "alone");
    while (optind < 8)
        puts(words[optind++]);
    errno = ENOENT;
    printf("%m\n%a %A %.2a %.0a %a %012a\n", 1.5, 0.1, 3.14159, 1.5, 0.0, -4.0);
    printf("%s %s %d\n", getpwuid(0)->pw_name, getgrgid(0)->gr_name, getpwnam("no one") == NULL);
    printf("%d\n", uname(&system) >= 0 && system.sysname[0] != '\0');
    printf("%d ", atomic_fetch_add(&n, 2));
    printf("%d ", atomic_compare_exchange_strong(&n, &expected, 7));
    printf("%d ", atomic_compare_exchange_strong(&n, &expected, 7));
    printf("%d %d\n", expected, atomic_load(&n));
    return 0;
}
