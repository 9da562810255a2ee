/* Controlling a contract, and reading its status. */
#include <libcontract.h>
#include <sys/syscall_impl.h>

long __ct_ctl_abandon(int);
long __ct_ctl_adopt(int);
long __ct_ctl_ack(int, ctevid_t);
long __ct_ctl_nack(int, ctevid_t);
long __ct_ctl_qack(int, ctevid_t);
long __ct_ctl_newct(int, ctevid_t, int);
long __ct_status_read(int, int, ct_stathdl_t *);
long __ct_status_free(ct_stathdl_t);
long __ct_status_get_id(ct_stathdl_t);
long __ct_status_get_zoneid(ct_stathdl_t);
long __ct_status_get_state(ct_stathdl_t);
long __ct_status_get_holder(ct_stathdl_t);
long __ct_status_get_nevents(ct_stathdl_t);
long __ct_status_get_cookie(ct_stathdl_t);
long __ct_status_get_informative(ct_stathdl_t);
long __ct_status_get_critical(ct_stathdl_t);
long __ct_status_get_nevid(ct_stathdl_t);
long __ct_status_get_ntime(ct_stathdl_t);
long __ct_status_get_qtime(ct_stathdl_t);
long __ct_pr_status_get_param(ct_stathdl_t, uint_t *);
long __ct_pr_status_get_fatal(ct_stathdl_t, uint_t *);
long __ct_status_get_type(ct_stathdl_t);
long __ct_pr_status_get_members(ct_stathdl_t, pid_t *, uint_t *);
long __ct_pr_status_get_contracts(ct_stathdl_t, ctid_t *, uint_t *);

int ct_ctl_abandon(int fd)
{
    return -__ct_ctl_abandon(fd);
}

int ct_ctl_adopt(int fd)
{
    return -__ct_ctl_adopt(fd);
}

int ct_ctl_ack(int fd, ctevid_t evid)
{
    return -__ct_ctl_ack(fd, evid);
}

int ct_ctl_nack(int fd, ctevid_t evid)
{
    return -__ct_ctl_nack(fd, evid);
}

int ct_ctl_qack(int fd, ctevid_t evid)
{
    return -__ct_ctl_qack(fd, evid);
}

int ct_ctl_newct(int fd, ctevid_t evid, int templatefd)
{
    return -__ct_ctl_newct(fd, evid, templatefd);
}

int ct_status_read(int fd, int detail, ct_stathdl_t *st)
{
    return -__ct_status_read(fd, detail, st);
}

void ct_status_free(ct_stathdl_t st)
{
    __ct_status_free(st);
}

ctid_t ct_status_get_id(ct_stathdl_t st)
{
    return __ct_status_get_id(st);
}

zoneid_t ct_status_get_zoneid(ct_stathdl_t st)
{
    return __ct_status_get_zoneid(st);
}

ctstate_t ct_status_get_state(ct_stathdl_t st)
{
    return __ct_status_get_state(st);
}

id_t ct_status_get_holder(ct_stathdl_t st)
{
    return __ct_status_get_holder(st);
}

int ct_status_get_nevents(ct_stathdl_t st)
{
    return __ct_status_get_nevents(st);
}

uint64_t ct_status_get_cookie(ct_stathdl_t st)
{
    return __ct_status_get_cookie(st);
}

uint_t ct_status_get_informative(ct_stathdl_t st)
{
    return __ct_status_get_informative(st);
}

uint_t ct_status_get_critical(ct_stathdl_t st)
{
    return __ct_status_get_critical(st);
}

ctevid_t ct_status_get_nevid(ct_stathdl_t st)
{
    return __ct_status_get_nevid(st);
}

int ct_status_get_ntime(ct_stathdl_t st)
{
    return __ct_status_get_ntime(st);
}

int ct_status_get_qtime(ct_stathdl_t st)
{
    return __ct_status_get_qtime(st);
}

int ct_pr_status_get_param(ct_stathdl_t st, uint_t *value)
{
    return -__ct_pr_status_get_param(st, value);
}

int ct_pr_status_get_fatal(ct_stathdl_t st, uint_t *value)
{
    return -__ct_pr_status_get_fatal(st, value);
}

const char *ct_status_get_type(ct_stathdl_t st)
{
    return __ct_status_get_type(st) == CTT_DEVICE ? "device" : "process";
}

/* A list belongs to the library. It has room for more processes than there can be. */
static int *new_list(void)
{
    return __builtin_malloc(1024 * sizeof(int));
}

int ct_pr_status_get_members(ct_stathdl_t st, pid_t **pids, uint_t *n)
{
    return (*pids = new_list()) == NULL ? ENOMEM : -__ct_pr_status_get_members(st, *pids, n);
}

int ct_pr_status_get_contracts(ct_stathdl_t st, ctid_t **ids, uint_t *n)
{
    return (*ids = new_list()) == NULL ? ENOMEM : -__ct_pr_status_get_contracts(st, *ids, n);
}
