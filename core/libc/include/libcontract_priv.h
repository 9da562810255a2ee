/* Another name for <libcontract.h>. */
#ifndef _LIBCONTRACT_PRIV_H
#define _LIBCONTRACT_PRIV_H
#include <libcontract.h>
#endif
