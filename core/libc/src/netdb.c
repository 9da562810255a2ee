/* Names of hosts and services. There is no resolver: a host is localhost or an IPv4 number. */
#include <arpa/inet.h>
#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* One block holds an answer and all that it points to. */
struct answer {
    struct addrinfo info;
    struct sockaddr_in address;
    char name[32];
};

static const struct {
    const char *name;
    int port;
} services[] = {
    { "echo", 7 }, { "daytime", 13 }, { "ftp", 21 }, { "ssh", 22 }, { "telnet", 23 },
    { "smtp", 25 }, { "http", 80 }, { "https", 443 }, { NULL, 0 }
};

int h_errno;

static int find_host(const char *name, int flags, struct in_addr *address)
{
    if (!(flags & AI_NUMERICHOST) && strcasecmp(name, "localhost") == 0)
        name = "127.0.0.1";
    return inet_aton(name, address);
}

static int find_port(const char *service, int flags)
{
    char *end;
    unsigned long port = strtoul(service, &end, 10);

    if (*end == '\0')
        return port <= 65535 ? (int)port : -1;
    for (int i = 0; services[i].name != NULL && !(flags & AI_NUMERICSERV); i++)
        if (strcmp(services[i].name, service) == 0)
            return services[i].port;
    return -1;
}

int getaddrinfo(const char *host, const char *service, const struct addrinfo *hints,
    struct addrinfo **result)
{
    static const struct addrinfo no_hints;
    struct in_addr address;
    struct answer *a;
    int port = 0;

    if (hints == NULL)
        hints = &no_hints;
    if (hints->ai_family != AF_UNSPEC && hints->ai_family != AF_INET)
        return EAI_FAMILY;
    if (host == NULL && service == NULL)
        return EAI_NONAME;
    if (host == NULL)
        host = hints->ai_flags & AI_PASSIVE ? "0.0.0.0" : "127.0.0.1";
    if (!find_host(host, hints->ai_flags, &address))
        return EAI_NONAME;
    if (service != NULL && (port = find_port(service, hints->ai_flags)) < 0)
        return EAI_SERVICE;
    if ((a = calloc(1, sizeof *a)) == NULL)
        return EAI_MEMORY;
    a->address.sin_family = AF_INET;
    a->address.sin_port = htons(port);
    a->address.sin_addr = address;
    strlcpy(a->name, host, sizeof a->name);
    a->info.ai_family = AF_INET;
    a->info.ai_socktype = hints->ai_socktype != 0 ? hints->ai_socktype : SOCK_STREAM;
    a->info.ai_protocol = hints->ai_protocol;
    a->info.ai_addrlen = sizeof a->address;
    a->info.ai_addr = (struct sockaddr *)&a->address;
    a->info.ai_canonname = hints->ai_flags & AI_CANONNAME ? a->name : NULL;
    *result = &a->info;
    return 0;
}

void freeaddrinfo(struct addrinfo *info)
{
    free(info);
}

static const char *name_of(struct in_addr address)
{
    return ntohl(address.s_addr) == INADDR_LOOPBACK ? "localhost" : NULL;
}

int getnameinfo(const struct sockaddr *address, socklen_t length, char *host, socklen_t host_size,
    char *service, socklen_t service_size, int flags)
{
    const struct sockaddr_in *in = (const struct sockaddr_in *)address;
    const char *name;

    if (length < sizeof *in || in->sin_family != AF_INET)
        return EAI_FAMILY;
    name = flags & NI_NUMERICHOST ? NULL : name_of(in->sin_addr);
    if (name == NULL && (flags & NI_NAMEREQD))
        return EAI_NONAME;
    if (host != NULL && host_size > 0 &&
        strlcpy(host, name != NULL ? name : inet_ntoa(in->sin_addr), host_size) >= host_size)
        return EAI_OVERFLOW;
    if (service != NULL && service_size > 0 &&
        snprintf(service, service_size, "%d", ntohs(in->sin_port)) >= (int)service_size)
        return EAI_OVERFLOW;
    return 0;
}

const char *gai_strerror(int error)
{
    switch (error) {
    case EAI_FAMILY: return "ai_family not supported";
    case EAI_MEMORY: return "memory allocation failure";
    case EAI_NONAME: return "node name or service name not known";
    case EAI_SERVICE: return "service name not available for the specified socket type";
    case EAI_OVERFLOW: return "argument buffer overflow";
    }
    return "unknown name resolution error";
}

struct hostent *gethostbyname(const char *name)
{
    static struct in_addr address;
    static char official[32], *aliases[1], *addresses[2];
    static struct hostent host = { official, aliases, AF_INET, 4, addresses };

    if (name == NULL || !find_host(name, 0, &address)) {
        h_errno = HOST_NOT_FOUND;
        return NULL;
    }
    strlcpy(official, name, sizeof official);
    addresses[0] = (char *)&address;
    return &host;
}

struct hostent *gethostbyaddr(const void *address, socklen_t length, int family)
{
    return gethostbyname(family == AF_INET ? name_of(*(const struct in_addr *)address) : NULL);
}

const char *hstrerror(int error)
{
    return error == HOST_NOT_FOUND ? "Unknown host" : "Unknown resolver error";
}
