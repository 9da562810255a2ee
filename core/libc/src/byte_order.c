/* The network puts the high byte first, and this machine the low byte. */
#include <netinet/in.h>
#include <stdint.h>

uint16_t htons(uint16_t n) { return n << 8 | n >> 8; }
uint16_t ntohs(uint16_t n) { return htons(n); }
uint32_t htonl(uint32_t n) { return (uint32_t)htons(n) << 16 | htons(n >> 16); }
uint32_t ntohl(uint32_t n) { return htonl(n); }
