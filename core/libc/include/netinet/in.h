/* Internet addresses. */
#ifndef _NETINET_IN_H
#define _NETINET_IN_H
#include <stdint.h>
#include <sys/socket.h>

#pragma constants PROTOCOLS
#pragma constants IPV6_OPTIONS
#define INADDR_ANY 0U
#define INADDR_LOOPBACK 0x7f000001U
#define INADDR_BROADCAST 0xffffffffU
#define INADDR_NONE 0xffffffffU
#define INET_ADDRSTRLEN 16
#define INET6_ADDRSTRLEN 46
#define IN6ADDR_ANY_INIT { { 0 } }
#define IN6ADDR_LOOPBACK_INIT { { 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1 } }

typedef uint16_t in_port_t;
typedef uint32_t in_addr_t;
struct in_addr { in_addr_t s_addr; };
struct in6_addr { uint8_t s6_addr[16]; };

struct sockaddr_in {
    sa_family_t sin_family;
    in_port_t sin_port;
    struct in_addr sin_addr;
    char sin_zero[8];
};

struct sockaddr_in6 {
    sa_family_t sin6_family;
    in_port_t sin6_port;
    uint32_t sin6_flowinfo;
    struct in6_addr sin6_addr;
    uint32_t sin6_scope_id, __sin6_src_id;
};

/* An IPv4 host, as an IPv6 socket names it: ::ffff:a.b.c.d */
#define __V4MAPPED_PREFIX "\0\0\0\0\0\0\0\0\0\0\377\377"
#define IN6_INADDR_TO_V4MAPPED(v4, v6) \
    ((void)__builtin_memmove((v6)->s6_addr, __V4MAPPED_PREFIX, 12), \
     (void)__builtin_memmove((v6)->s6_addr + 12, v4, 4))
#define IN6_V4MAPPED_TO_INADDR(v6, v4) ((void)__builtin_memmove(v4, (v6)->s6_addr + 12, 4))
#define IN6_IS_ADDR_V4MAPPED(v6) (__builtin_memcmp(v6, __V4MAPPED_PREFIX, 12) == 0)
#define IN6_ARE_ADDR_EQUAL(a, b) (__builtin_memcmp(a, b, 16) == 0)
#define IN6_IS_ADDR_UNSPECIFIED(v6) IN6_ARE_ADDR_EQUAL(v6, &in6addr_any)
#define IN6_IS_ADDR_LOOPBACK(v6) IN6_ARE_ADDR_EQUAL(v6, &in6addr_loopback)

extern const struct in6_addr in6addr_any, in6addr_loopback;
uint16_t htons(uint16_t);
uint16_t ntohs(uint16_t);
uint32_t htonl(uint32_t);
uint32_t ntohl(uint32_t);
#endif
