/* Another name for <port.h>. */
#ifndef _SYS_PORT_H
#define _SYS_PORT_H
#include <port.h>
#endif
