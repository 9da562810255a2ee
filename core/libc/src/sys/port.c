/* Event ports. A handler never restarts a wait at one. */
#include <port.h>
#include <sys/syscall_impl.h>

long __port_create(void);
long __port_associate(int, int, uintptr_t, int, void *);
long __port_dissociate(int, int, uintptr_t);
long __port_get(int, port_event_t *, const timespec_t *);
long __port_getn(int, port_event_t *, uint_t, uint_t *, const timespec_t *);
long __port_send(int, int, void *);
long __port_sendn(int *, int *, uint_t, int, void *);
long __port_alert(int, int, int, void *);

int port_create(void)
{
    return __result(__port_create());
}

int port_associate(int port, int source, uintptr_t object, int events, void *user)
{
    return __result(__port_associate(port, source, object, events, user));
}

int port_dissociate(int port, int source, uintptr_t object)
{
    return __result(__port_dissociate(port, source, object));
}

int port_get(int port, port_event_t *event, const timespec_t *timeout)
{
    return __result(CANCELABLE(__port_get(port, event, timeout)));
}

int port_getn(int port, port_event_t *list, uint_t max, uint_t *nget, const timespec_t *timeout)
{
    return __result(CANCELABLE(__port_getn(port, list, max, nget, timeout)));
}

int port_send(int port, int events, void *user)
{
    return __result(__port_send(port, events, user));
}

int port_sendn(int *ports, int *errors, uint_t nent, int events, void *user)
{
    return __result(__port_sendn(ports, errors, nent, events, user));
}

int port_alert(int port, int flags, int events, void *user)
{
    return __result(__port_alert(port, flags, events, user));
}
