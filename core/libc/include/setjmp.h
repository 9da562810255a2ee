/* Jumps out of calls. The machine itself saves and restores the place. */
#ifndef _SETJMP_H
#define _SETJMP_H

typedef struct {
    long __place[16];
    long __mask;
    int __has_mask;
} jmp_buf[1], sigjmp_buf[1];

void longjmp(jmp_buf, int);
void _longjmp(jmp_buf, int);
void siglongjmp(sigjmp_buf, int);
void *__keep_sigmask(sigjmp_buf, int);

/* These are macros because the place to save is their caller's. */
#define setjmp(env) __builtin_setjmp(env)
#define _setjmp(env) __builtin_setjmp(env)
#define sigsetjmp(env, save_mask) __builtin_setjmp(__keep_sigmask(env, save_mask))

#endif
