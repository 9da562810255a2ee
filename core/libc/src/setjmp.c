/* Jumps out of calls. */
#include <setjmp.h>

long __save_sigmask(int);
void __restore_sigmask(long);

void longjmp(jmp_buf env, int value)
{
    __builtin_longjmp(env, value);
}

void _longjmp(jmp_buf env, int value)
{
    __builtin_longjmp(env, value);
}

void *__keep_sigmask(sigjmp_buf env, int save_mask)
{
    env->__has_mask = save_mask;
    if (save_mask)
        env->__mask = __save_sigmask(save_mask);
    return env;
}

void siglongjmp(sigjmp_buf env, int value)
{
    if (env->__has_mask)
        __restore_sigmask(env->__mask);
    __builtin_longjmp(env, value);
}
