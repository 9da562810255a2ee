/* Another name for <sys/ioctl.h>. */
#ifndef _SYS_FILIO_H
#define _SYS_FILIO_H
#include <sys/ioctl.h>
#endif
