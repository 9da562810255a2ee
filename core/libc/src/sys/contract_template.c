/* The terms of a contract to come. Each call returns an errno. */
#include <libcontract.h>
#include <sys/syscall_impl.h>

long __ct_tmpl_activate(int);
long __ct_tmpl_clear(int);
long __ct_tmpl_create(int, ctid_t *);
long __ct_tmpl_set_cookie(int, uint64_t);
long __ct_tmpl_get_cookie(int, uint64_t *);
long __ct_tmpl_set_critical(int, uint_t);
long __ct_tmpl_get_critical(int, uint_t *);
long __ct_tmpl_set_informative(int, uint_t);
long __ct_tmpl_get_informative(int, uint_t *);
long __ct_pr_tmpl_set_fatal(int, uint_t);
long __ct_pr_tmpl_get_fatal(int, uint_t *);
long __ct_pr_tmpl_set_param(int, uint_t);
long __ct_pr_tmpl_get_param(int, uint_t *);
long __ct_pr_tmpl_set_transfer(int, ctid_t);
long __ct_pr_tmpl_get_transfer(int, ctid_t *);
long __ct_dev_tmpl_set_aset(int, uint_t);
long __ct_dev_tmpl_get_aset(int, uint_t *);
long __ct_dev_tmpl_set_minor(int, const char *);
long __ct_dev_tmpl_set_noneg(int);
long __ct_dev_tmpl_clear_noneg(int);
long __ct_dev_tmpl_get_noneg(int, uint_t *);

int ct_tmpl_activate(int fd)
{
    return -__ct_tmpl_activate(fd);
}

int ct_tmpl_clear(int fd)
{
    return -__ct_tmpl_clear(fd);
}

int ct_tmpl_create(int fd, ctid_t *id)
{
    return -__ct_tmpl_create(fd, id);
}

int ct_tmpl_set_cookie(int fd, uint64_t value)
{
    return -__ct_tmpl_set_cookie(fd, value);
}

int ct_tmpl_get_cookie(int fd, uint64_t *value)
{
    return -__ct_tmpl_get_cookie(fd, value);
}

int ct_tmpl_set_critical(int fd, uint_t value)
{
    return -__ct_tmpl_set_critical(fd, value);
}

int ct_tmpl_get_critical(int fd, uint_t *value)
{
    return -__ct_tmpl_get_critical(fd, value);
}

int ct_tmpl_set_informative(int fd, uint_t value)
{
    return -__ct_tmpl_set_informative(fd, value);
}

int ct_tmpl_get_informative(int fd, uint_t *value)
{
    return -__ct_tmpl_get_informative(fd, value);
}

int ct_pr_tmpl_set_fatal(int fd, uint_t value)
{
    return -__ct_pr_tmpl_set_fatal(fd, value);
}

int ct_pr_tmpl_get_fatal(int fd, uint_t *value)
{
    return -__ct_pr_tmpl_get_fatal(fd, value);
}

int ct_pr_tmpl_set_param(int fd, uint_t value)
{
    return -__ct_pr_tmpl_set_param(fd, value);
}

int ct_pr_tmpl_get_param(int fd, uint_t *value)
{
    return -__ct_pr_tmpl_get_param(fd, value);
}

int ct_pr_tmpl_set_transfer(int fd, ctid_t value)
{
    return -__ct_pr_tmpl_set_transfer(fd, value);
}

int ct_pr_tmpl_get_transfer(int fd, ctid_t *value)
{
    return -__ct_pr_tmpl_get_transfer(fd, value);
}

int ct_dev_tmpl_set_aset(int fd, uint_t value)
{
    return -__ct_dev_tmpl_set_aset(fd, value);
}

int ct_dev_tmpl_get_aset(int fd, uint_t *value)
{
    return -__ct_dev_tmpl_get_aset(fd, value);
}

int ct_dev_tmpl_set_minor(int fd, const char *path)
{
    return -__ct_dev_tmpl_set_minor(fd, path);
}

int ct_dev_tmpl_set_noneg(int fd)
{
    return -__ct_dev_tmpl_set_noneg(fd);
}

int ct_dev_tmpl_clear_noneg(int fd)
{
    return -__ct_dev_tmpl_clear_noneg(fd);
}

int ct_dev_tmpl_get_noneg(int fd, uint_t *value)
{
    return -__ct_dev_tmpl_get_noneg(fd, value);
}
