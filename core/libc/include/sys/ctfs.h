/* Where the contract file system is. */
#ifndef _SYS_CTFS_H
#define _SYS_CTFS_H
#define CTFS_ROOT "/system/contract"
#endif
