/* Pseudo-random numbers, from the linear congruential generators that C and POSIX describe. */
#include <stdlib.h>

static unsigned rand_state = 1;
static unsigned long random_state = 0x1330e;
static unsigned long rand48_state = 0x1234abcd330e;

int rand_r(unsigned *state)
{
    *state = *state * 1103515245 + 12345;
    return (*state >> 16) & RAND_MAX;
}

int rand(void) { return rand_r(&rand_state); }
void srand(unsigned seed) { rand_state = seed; }

static unsigned long next48(unsigned long *state)
{
    return *state = (*state * 0x5deece66d + 11) & 0xffffffffffff;
}

static unsigned long seed48_from(unsigned seed)
{
    return (unsigned long)seed << 16 | 0x330e;
}

long random(void) { return next48(&random_state) >> 17; }
void srandom(unsigned seed) { random_state = seed48_from(seed); }
double drand48(void) { return next48(&rand48_state) / (double)(1L << 48); }
long lrand48(void) { return next48(&rand48_state) >> 17; }
long mrand48(void) { return (int)(next48(&rand48_state) >> 16); }
void srand48(long seed) { rand48_state = seed48_from(seed); }
