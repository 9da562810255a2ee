/* Assertions. There is no guard: each inclusion looks at NDEBUG afresh. */
#undef assert
#ifdef NDEBUG
#define assert(test) ((void)0)
#else
void __assert_c99(const char *, const char *, int, const char *);
#define assert(test) ((test) ? (void)0 : __assert_c99(#test, __FILE__, __LINE__, __func__))
#endif
#define static_assert _Static_assert
