/* Internet addresses to and from text. */
#include <arpa/inet.h>
#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Exactly four decimal numbers, without leading zeros. */
static int parse_ipv4(const char *s, unsigned char *bytes)
{
    for (int i = 0; i < 4; i++) {
        char *end;
        unsigned long n = strtoul(s, &end, 10);

        if (!isdigit(*s) || n > 255 || (*s == '0' && end - s > 1) || *end != (i < 3 ? '.' : '\0'))
            return 0;
        bytes[i] = n;
        s = end + 1;
    }
    return 1;
}

static int parse_ipv6(const char *s, unsigned char *bytes)
{
    int n = 0, gap = -1;        /* where "::" stands for zeros */

    if (s[0] == ':' && s[1] == ':') {
        gap = 0;
        s += 2;
    }
    while (*s != '\0') {
        size_t digits = strspn(s, "0123456789abcdefABCDEF");
        unsigned long group = strtoul(s, NULL, 16);

        if (n <= 12 && parse_ipv4(s, bytes + n)) {
            n += 4;
            break;
        }
        if (digits == 0 || digits > 4 || n == 16)
            return 0;
        bytes[n++] = group >> 8;
        bytes[n++] = group;
        s += digits;
        if (*s != '\0' && (*s++ != ':' || *s == '\0'))
            return 0;
        if (*s == ':' && gap < 0) {
            gap = n;
            s++;
        }
    }
    if (gap < 0)
        return n == 16;
    memmove(bytes + gap + 16 - n, bytes + gap, n - gap);
    memset(bytes + gap, 0, 16 - n);
    return n < 16;
}

int inet_pton(int family, const char *text, void *address)
{
    unsigned char bytes[16];

    if (family != AF_INET && family != AF_INET6) {
        errno = EAFNOSUPPORT;
        return -1;
    }
    if (!(family == AF_INET ? parse_ipv4(text, bytes) : parse_ipv6(text, bytes)))
        return 0;
    memcpy(address, bytes, family == AF_INET ? 4 : 16);
    return 1;
}

/* The longest run of two or more zero groups becomes "::". */
static void print_ipv6(char *to, const unsigned char *bytes)
{
    int gap = -1, longest = 1;

    for (int i = 0, run = 0; i < 8; i++) {
        run = bytes[2 * i] == 0 && bytes[2 * i + 1] == 0 ? run + 1 : 0;
        if (run > longest) {
            longest = run;
            gap = i + 1 - run;
        }
    }
    for (int i = 0; i < 8; i++) {
        if (i == gap) {
            to = stpcpy(to, "::");
            i += longest - 1;
        } else {
            int group = bytes[2 * i] << 8 | bytes[2 * i + 1];

            to += sprintf(to, i == 0 || i == gap + longest ? "%x" : ":%x", group);
        }
    }
}

const char *inet_ntop(int family, const void *address, char *text, socklen_t size)
{
    const unsigned char *b = address;
    char whole[48];

    if (family == AF_INET) {
        sprintf(whole, "%d.%d.%d.%d", b[0], b[1], b[2], b[3]);
    } else if (family == AF_INET6) {
        print_ipv6(whole, b);
    } else {
        errno = EAFNOSUPPORT;
        return NULL;
    }
    if (strlen(whole) >= size) {
        errno = ENOSPC;
        return NULL;
    }
    return strcpy(text, whole);
}

/* The older, looser form: one to four numbers in any base, of which the last fills the rest. */
int inet_aton(const char *s, struct in_addr *address)
{
    unsigned long high = 0;

    for (int bits = 32; bits > 0 && isdigit(*s); bits -= 8) {
        char *end;
        unsigned long n = strtoul(s, &end, 0);

        if (*end == '\0' && n >> bits == 0) {
            if (address != NULL)
                address->s_addr = htonl(high << bits | n);
            return 1;
        }
        if (*end != '.' || n > 255)
            break;
        high = high << 8 | n;
        s = end + 1;
    }
    return 0;
}

in_addr_t inet_addr(const char *text)
{
    struct in_addr address;

    return inet_aton(text, &address) ? address.s_addr : (in_addr_t)-1;
}

char *inet_ntoa(struct in_addr address)
{
    static char shared[16];

    inet_ntop(AF_INET, &address, shared, sizeof shared);
    return shared;
}
