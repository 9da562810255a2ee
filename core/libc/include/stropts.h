/* Another name for <sys/ioctl.h>. */
#ifndef _STROPTS_H
#define _STROPTS_H
#include <sys/ioctl.h>
#endif
