/* The options of TCP. */
#ifndef _NETINET_TCP_H
#define _NETINET_TCP_H
#pragma constants TCP_OPTIONS
#endif
