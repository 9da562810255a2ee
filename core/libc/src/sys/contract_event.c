/* Reading a contract's events. A read that a handler ends is always made again. */
#include <libcontract.h>
#include <sys/syscall_impl.h>

long __ct_event_read(int, ct_evthdl_t *);
long __ct_event_read_critical(int, ct_evthdl_t *);
long __ct_event_reset(int);
long __ct_event_reliable(int);
long __ct_event_free(ct_evthdl_t);
long __ct_event_get_ctid(ct_evthdl_t);
long __ct_event_get_evid(ct_evthdl_t);
long __ct_event_get_type(ct_evthdl_t);
long __ct_event_get_flags(ct_evthdl_t);
long __ct_event_get_nevid(ct_evthdl_t, ctevid_t *);
long __ct_event_get_newct(ct_evthdl_t, ctid_t *);
long __ct_pr_event_get_pid(ct_evthdl_t, pid_t *);
long __ct_pr_event_get_ppid(ct_evthdl_t, pid_t *);
long __ct_pr_event_get_exitstatus(ct_evthdl_t, int *);
long __ct_pr_event_get_signal(ct_evthdl_t, int *);
long __ct_pr_event_get_sender(ct_evthdl_t, pid_t *);
long __ct_pr_event_get_senderct(ct_evthdl_t, ctid_t *);
long __ct_pr_event_get_pcorefile(ct_evthdl_t, const char **);
long __ct_pr_event_get_gcorefile(ct_evthdl_t, const char **);
long __ct_pr_event_get_zcorefile(ct_evthdl_t, const char **);

int ct_event_read(int fd, ct_evthdl_t *ev)
{
    long r;

    while ((r = __ct_event_read(fd, ev)) == -EINTR)
        continue;
    return -r;
}

int ct_event_read_critical(int fd, ct_evthdl_t *ev)
{
    long r;

    while ((r = __ct_event_read_critical(fd, ev)) == -EINTR)
        continue;
    return -r;
}

int ct_event_reset(int fd)
{
    return -__ct_event_reset(fd);
}

int ct_event_reliable(int fd)
{
    return -__ct_event_reliable(fd);
}

void ct_event_free(ct_evthdl_t ev)
{
    __ct_event_free(ev);
}

ctid_t ct_event_get_ctid(ct_evthdl_t ev)
{
    return __ct_event_get_ctid(ev);
}

ctevid_t ct_event_get_evid(ct_evthdl_t ev)
{
    return __ct_event_get_evid(ev);
}

uint_t ct_event_get_type(ct_evthdl_t ev)
{
    return __ct_event_get_type(ev);
}

uint_t ct_event_get_flags(ct_evthdl_t ev)
{
    return __ct_event_get_flags(ev);
}

int ct_event_get_nevid(ct_evthdl_t ev, ctevid_t *value)
{
    return -__ct_event_get_nevid(ev, value);
}

int ct_event_get_newct(ct_evthdl_t ev, ctid_t *value)
{
    return -__ct_event_get_newct(ev, value);
}

int ct_pr_event_get_pid(ct_evthdl_t ev, pid_t *value)
{
    return -__ct_pr_event_get_pid(ev, value);
}

int ct_pr_event_get_ppid(ct_evthdl_t ev, pid_t *value)
{
    return -__ct_pr_event_get_ppid(ev, value);
}

int ct_pr_event_get_exitstatus(ct_evthdl_t ev, int *value)
{
    return -__ct_pr_event_get_exitstatus(ev, value);
}

int ct_pr_event_get_signal(ct_evthdl_t ev, int *value)
{
    return -__ct_pr_event_get_signal(ev, value);
}

int ct_pr_event_get_sender(ct_evthdl_t ev, pid_t *value)
{
    return -__ct_pr_event_get_sender(ev, value);
}

int ct_pr_event_get_senderct(ct_evthdl_t ev, ctid_t *value)
{
    return -__ct_pr_event_get_senderct(ev, value);
}

int ct_pr_event_get_pcorefile(ct_evthdl_t ev, const char **value)
{
    return -__ct_pr_event_get_pcorefile(ev, value);
}

int ct_pr_event_get_gcorefile(ct_evthdl_t ev, const char **value)
{
    return -__ct_pr_event_get_gcorefile(ev, value);
}

int ct_pr_event_get_zcorefile(ct_evthdl_t ev, const char **value)
{
    return -__ct_pr_event_get_zcorefile(ev, value);
}
