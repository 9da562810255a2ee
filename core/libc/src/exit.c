/* The orderly end of a process: the atexit functions, then the buffers, then the kernel. */
#include <stdlib.h>
#include <unistd.h>

struct handler {
    struct handler *next;
    void (*run)(void);
};

static struct handler *handlers;

/* Set by the first use of a stream, so that a program without stdio does not link it. */
void (*__flush_at_exit)(void);

int atexit(void (*run)(void))
{
    struct handler *h = __builtin_malloc(sizeof *h);

    if (h == NULL)
        return -1;
    h->run = run;
    h->next = handlers;
    handlers = h;
    return 0;
}

void exit(int status)
{
    while (handlers != NULL) {
        struct handler *h = handlers;

        handlers = h->next;
        h->run();
    }
    if (__flush_at_exit != NULL)
        __flush_at_exit();
    _exit(status);
}

void _Exit(int status)
{
    _exit(status);
}
