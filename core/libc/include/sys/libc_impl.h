/* What the files of libc share with each other. Not for programs. */
#ifndef _SYS_LIBC_IMPL_H
#define _SYS_LIBC_IMPL_H
#include <stdio.h>

enum { STREAM_UNUSED, STREAM_READING, STREAM_WRITING };
enum {
    STREAM_CAN_READ = 1,
    STREAM_CAN_WRITE = 2,
    STREAM_APPENDS = 4,
    STREAM_AT_EOF = 8,
    STREAM_FAILED = 16,
    STREAM_HAS_MODE = 32,   /* the kind of buffering is decided */
    STREAM_OWNS_BUF = 64,
    STREAM_IN_WRITE = 128,  /* a write of the buffer has not returned yet */
    STREAM_CLOSED = 256
};
#define STREAM_BUFFER_SIZE 4096

extern FILE *__streams;
extern void (*__flush_at_exit)(void);
extern void (*__stream_locker)(FILE *, int);

void __stream_check(FILE *);
void __stream_enter(FILE *);
void __stream_leave(FILE *);
int __stream_turn(FILE *, int);
int __stream_sync(FILE *);
int __stream_put(FILE *, const void *, size_t);
int __stream_end_output(FILE *);
int __stream_peek(FILE *);
size_t __write_all(int, const void *, size_t);

/* Where printf's text goes: to a stream, or else to the `room` bytes at `text`. */
struct __sink {
    FILE *stream;
    char *text;
    size_t room;
    size_t count;
    int failed;
};

/* One conversion of printf, such as %-8.3ld. */
struct __conversion {
    char left, zeros, alternate, sign, size, letter;
    int width;
    int precision;          /* negative if there is none */
};

int __format(struct __sink *, const char *, va_list);
void __format_field(struct __sink *, struct __conversion *, const char *, int, const char *, int);
void __format_float(struct __sink *, struct __conversion *, double);
void __store_integer(void *, int, long);
const char *__parse_size(const char *, char *);

/* Threads sleep on a channel, which is the address of what they wait for. */
struct timespec;
int __sleep_until(const void *, int, const struct timespec *, int);
void __sleep_on(const void *);
void __wake_thread(const void *, int);
void __wake_one(const void *);
void __wake_all(const void *);
int __has_sleepers(const void *);
void __forget_sleepers(void);

/* fork calls this, if it is set, before the system call and on each side after it. */
enum { FORK_PREPARE, FORK_PARENT, FORK_CHILD };
extern void (*__fork_hook)(int);
void __threads_at_fork(int);
#endif
