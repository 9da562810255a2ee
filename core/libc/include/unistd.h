/* The common system calls. */
#ifndef _UNISTD_H
#define _UNISTD_H
#include <stdint.h>
#include <sys/types.h>

#pragma constants STANDARD_FDS
#pragma constants ACCESS_CHECKS
#pragma constants CLOSE_RANGE_FLAGS
#ifndef SEEK_SET
#pragma constants SEEK_ORIGINS
#endif
#pragma constants LOCKF_COMMANDS
#define _SC_ARG_MAX 1
#define _SC_CHILD_MAX 2
#define _SC_CLK_TCK 3
#define _SC_OPEN_MAX 5
#define _SC_PAGESIZE 11
#define _SC_PAGE_SIZE _SC_PAGESIZE
#define _SC_NPROCESSORS_CONF 14
#define _SC_NPROCESSORS_ONLN 15
#define _PC_NAME_MAX 4
#define _PC_PATH_MAX 5
#define _PC_PIPE_BUF 6

extern char **environ, *optarg;
extern int optind, opterr, optopt;
int getopt(int, char *const *, const char *);

ssize_t read(int, void *, size_t);
ssize_t write(int, const void *, size_t);
ssize_t pread(int, void *, size_t, off_t);
ssize_t pwrite(int, const void *, size_t, off_t);
off_t lseek(int, off_t, int);
int close(int);
void closefrom(int);
int close_range(unsigned, unsigned, int);
int dup(int);
int dup2(int, int);
int dup3(int, int, int);
int pipe(int *);
int pipe2(int *, int);
int isatty(int);
char *ttyname(int);
int ftruncate(int, off_t);
int truncate(const char *, off_t);
int fsync(int);
int fdatasync(int);
void sync(void);
int lockf(int, int, off_t);

int access(const char *, int);
int faccessat(int, const char *, int, int);
int link(const char *, const char *);
int linkat(int, const char *, int, const char *, int);
int symlink(const char *, const char *);
int symlinkat(const char *, int, const char *);
ssize_t readlink(const char *, char *, size_t);
ssize_t readlinkat(int, const char *, char *, size_t);
int unlink(const char *);
int unlinkat(int, const char *, int);
int renameat(int, const char *, int, const char *);
int rmdir(const char *);
int chdir(const char *);
int fchdir(int);
char *getcwd(char *, size_t);

pid_t fork(void);
pid_t vfork(void);
void _exit(int);
int execve(const char *, char *const *, char *const *);
int execv(const char *, char *const *);
int execvp(const char *, char *const *);
int execvpe(const char *, char *const *, char *const *);
int execl(const char *, const char *, ...);
int execle(const char *, const char *, ...);
int execlp(const char *, const char *, ...);
pid_t getpid(void);
pid_t getppid(void);
pid_t getpgrp(void);
pid_t getpgid(pid_t);
pid_t getsid(pid_t);
int setpgid(pid_t, pid_t);
pid_t setpgrp(void);
pid_t setsid(void);
int daemon(int, int);
uid_t getuid(void);
uid_t geteuid(void);
gid_t getgid(void);
gid_t getegid(void);
int setuid(uid_t);
char *getlogin(void);

unsigned alarm(unsigned);
useconds_t ualarm(useconds_t, useconds_t);
int pause(void);
unsigned sleep(unsigned);
int usleep(useconds_t);
long sysconf(int);
long pathconf(const char *, int);
long fpathconf(int, int);
int getpagesize(void);
int getdtablesize(void);
int gethostname(char *, size_t);

/* From GNU: makes a call again for as long as it fails with EINTR. */
#define TEMP_FAILURE_RETRY(call) \
    ({ long __r; while ((__r = (call)) == -1 && errno == EINTR) continue; __r; })
#endif
