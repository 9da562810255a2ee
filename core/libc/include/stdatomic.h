/* Atomic operations. Other threads may run just before each, and never in the middle of one. */
#ifndef _STDATOMIC_H
#define _STDATOMIC_H
#include <stddef.h>

typedef _Bool atomic_bool;
typedef char atomic_char;
typedef int atomic_int;
typedef unsigned atomic_uint;
typedef long atomic_long;
typedef unsigned long atomic_ulong;
typedef long long atomic_llong;
typedef unsigned long long atomic_ullong;
typedef size_t atomic_size_t;
typedef struct { _Bool set; } atomic_flag;
typedef enum {
    memory_order_relaxed, memory_order_consume, memory_order_acquire, memory_order_release,
    memory_order_acq_rel, memory_order_seq_cst
} memory_order;
#define ATOMIC_FLAG_INIT { 0 }
#define ATOMIC_VAR_INIT(value) (value)

void __switch_point(const char *);

/* Makes `change` to *p, and gives what was there before. */
#define __ATOMIC(p, operand, change) ({ \
    __typeof__(p) __at = (p); \
    __typeof__(*__at) __operand = (operand); \
    __switch_point("atomic"); \
    __typeof__(*__at) __before = *__at; \
    change; \
    __before; \
})

#define atomic_init(p, value) ((void)(*(p) = (value)))
#define atomic_load(p) __ATOMIC(p, 0, )
#define atomic_exchange(p, value) __ATOMIC(p, value, *__at = __operand)
#define atomic_store(p, value) ((void)atomic_exchange(p, value))
#define atomic_fetch_add(p, n) __ATOMIC(p, n, *__at += __operand)
#define atomic_fetch_sub(p, n) __ATOMIC(p, n, *__at -= __operand)
#define atomic_fetch_or(p, n) __ATOMIC(p, n, *__at |= __operand)
#define atomic_fetch_and(p, n) __ATOMIC(p, n, *__at &= __operand)
#define atomic_fetch_xor(p, n) __ATOMIC(p, n, *__at ^= __operand)
#define atomic_compare_exchange_strong(p, expected, value) ({ \
    __typeof__(expected) __seen = (expected); \
    _Bool __same; \
    *__seen = __ATOMIC(p, value, if ((__same = *__at == *__seen)) *__at = __operand); \
    __same; \
})
#define atomic_compare_exchange_weak atomic_compare_exchange_strong
#define atomic_flag_test_and_set(flag) atomic_exchange(&(flag)->set, 1)
#define atomic_flag_clear(flag) atomic_store(&(flag)->set, 0)

/* There is one processor, so every order of memory is the strictest. */
#define atomic_thread_fence(order) ((void)0)
#define atomic_load_explicit(p, order) atomic_load(p)
#define atomic_store_explicit(p, n, order) atomic_store(p, n)
#define atomic_exchange_explicit(p, n, order) atomic_exchange(p, n)
#define atomic_fetch_add_explicit(p, n, order) atomic_fetch_add(p, n)
#define atomic_fetch_sub_explicit(p, n, order) atomic_fetch_sub(p, n)
#define atomic_fetch_or_explicit(p, n, order) atomic_fetch_or(p, n)
#define atomic_fetch_and_explicit(p, n, order) atomic_fetch_and(p, n)
#define atomic_fetch_xor_explicit(p, n, order) atomic_fetch_xor(p, n)
#define atomic_flag_test_and_set_explicit(flag, order) atomic_flag_test_and_set(flag)
#define atomic_flag_clear_explicit(flag, order) atomic_flag_clear(flag)
#endif
