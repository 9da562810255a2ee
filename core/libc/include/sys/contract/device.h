/* The events and terms of a device contract are with the library. */
#ifndef _SYS_CONTRACT_DEVICE_H
#define _SYS_CONTRACT_DEVICE_H
#include <libcontract.h>
#endif
