/* What an id is the id of. */
#ifndef _SYS_PROCSET_H
#define _SYS_PROCSET_H
typedef int idtype_t;
#pragma constants ID_TYPES
#pragma constants GROUP_ID_TYPES
#endif
