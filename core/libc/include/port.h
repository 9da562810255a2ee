/* Event ports. */
#ifndef _PORT_H
#define _PORT_H
#include <poll.h>
#include <stdint.h>
#include <sys/time.h>

#pragma constants PORT_SOURCES
#pragma constants ALERT_FLAGS
#pragma constants FILE_EVENTS
#pragma constants MOUNT_EVENTS
#define FILE_EXCEPTION (UNMOUNTED | FILE_DELETE | FILE_RENAME_TO | FILE_RENAME_FROM | MOUNTEDOVER)

typedef struct port_event {
    int portev_events;
    ushort_t portev_source, portev_pad;
    uintptr_t portev_object;
    void *portev_user;
} port_event_t;

typedef struct port_notify { int portnfy_port; void *portnfy_user; } port_notify_t;

typedef struct file_obj {
    timestruc_t fo_atime, fo_mtime, fo_ctime;
    uintptr_t fo_pad[3];
    char *fo_name;
} file_obj_t;

int port_create(void);
int port_associate(int, int, uintptr_t, int, void *);
int port_dissociate(int, int, uintptr_t);
int port_get(int, port_event_t *, const timespec_t *);
int port_getn(int, port_event_t *, uint_t, uint_t *, const timespec_t *);
int port_send(int, int, void *);
int port_sendn(int *, int *, uint_t, int, void *);
int port_alert(int, int, int, void *);
#endif
