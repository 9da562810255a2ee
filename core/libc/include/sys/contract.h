/* Another name for <libcontract.h>. */
#ifndef _SYS_CONTRACT_H
#define _SYS_CONTRACT_H
#include <libcontract.h>
#endif
