/* Why the latest call failed. Each thread has its own errno. */
#ifndef _ERRNO_H
#define _ERRNO_H
#define errno (*(int *)__builtin_thread_area())
#pragma constants ERRNOS
#endif
