/* Sockets. */
#ifndef _SYS_SOCKET_H
#define _SYS_SOCKET_H
#include <sys/select.h>
#include <sys/uio.h>

#pragma constants FAMILIES
#pragma constants SOCKET_TYPES
#pragma constants SOCKET_FLAGS
#pragma constants SOCKET_OPTIONS
#pragma constants KEPT_OPTIONS
#pragma constants MESSAGE_FLAGS
#pragma constants RECEIVE_FLAGS
#pragma constants SHUTDOWN_WAYS
#define AF_LOCAL AF_UNIX
#define PF_UNSPEC AF_UNSPEC
#define PF_LOCAL AF_UNIX
#define PF_UNIX AF_UNIX
#define PF_INET AF_INET
#define PF_INET6 AF_INET6
#pragma constants TIMEOUT_OPTIONS
#define SOMAXCONN 128
#pragma constants CONTROL_MESSAGES

typedef unsigned socklen_t;
typedef unsigned short sa_family_t;
struct sockaddr { sa_family_t sa_family; char sa_data[14]; };
struct sockaddr_storage { sa_family_t ss_family; long _ss_pad[31]; };
struct linger { int l_onoff, l_linger; };

struct msghdr {
    void *msg_name;
    socklen_t msg_namelen;
    struct iovec *msg_iov;
    int msg_iovlen;
    void *msg_control;
    socklen_t msg_controllen;
    int msg_flags;
};

struct cmsghdr { socklen_t cmsg_len; int cmsg_level, cmsg_type; };
#define CMSG_LEN(n) (sizeof(struct cmsghdr) + (n))
#define CMSG_SPACE(n) ((CMSG_LEN(n) + 3) / 4 * 4)
#define CMSG_DATA(c) ((unsigned char *)(c) + sizeof(struct cmsghdr))
#define CMSG_FIRSTHDR(m) __cmsg_next(m, NULL)
#define CMSG_NXTHDR(m, c) __cmsg_next(m, c)
struct cmsghdr *__cmsg_next(const struct msghdr *, const struct cmsghdr *);

int socket(int, int, int);
int socketpair(int, int, int, int *);
int bind(int, const struct sockaddr *, socklen_t);
int listen(int, int);
int connect(int, const struct sockaddr *, socklen_t);
int accept(int, struct sockaddr *, socklen_t *);
int accept4(int, struct sockaddr *, socklen_t *, int);
int shutdown(int, int);
int getsockname(int, struct sockaddr *, socklen_t *);
int getpeername(int, struct sockaddr *, socklen_t *);
int getsockopt(int, int, int, void *, socklen_t *);
int setsockopt(int, int, int, const void *, socklen_t);
ssize_t send(int, const void *, size_t, int);
ssize_t sendto(int, const void *, size_t, int, const struct sockaddr *, socklen_t);
ssize_t sendmsg(int, const struct msghdr *, int);
ssize_t recv(int, void *, size_t, int);
ssize_t recvfrom(int, void *, size_t, int, struct sockaddr *, socklen_t *);
ssize_t recvmsg(int, struct msghdr *, int);
#endif
