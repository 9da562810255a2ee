/* The events and terms of a process contract are with the library. */
#ifndef _SYS_CONTRACT_PROCESS_H
#define _SYS_CONTRACT_PROCESS_H
#include <libcontract.h>
#endif
