/* The names of users and groups. Each result lasts until the next call. */
#include <grp.h>
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static FILE *users;
static char *nobody_else[] = { NULL };
static struct group root = { "root", "", 0, nobody_else };

static char *field(char **rest)
{
    return *rest == NULL ? "" : strsep(rest, ":\n");
}

struct passwd *getpwent(void)
{
    static char line[256];
    static struct passwd user;
    char *rest = line;

    if (users == NULL && (users = fopen("/etc/passwd", "r")) == NULL)
        return NULL;
    if (fgets(line, sizeof line, users) == NULL)
        return NULL;
    user.pw_name = field(&rest);
    user.pw_passwd = field(&rest);
    user.pw_uid = atoi(field(&rest));
    user.pw_gid = atoi(field(&rest));
    user.pw_gecos = field(&rest);
    user.pw_dir = field(&rest);
    user.pw_shell = field(&rest);
    return &user;
}

void endpwent(void)
{
    if (users != NULL)
        fclose(users);
    users = NULL;
}

void setpwent(void)
{
    endpwent();
}

/* By name, or by id if there is no name. */
static struct passwd *find_user(const char *name, uid_t id)
{
    struct passwd *user;

    setpwent();
    while ((user = getpwent()) != NULL)
        if (name != NULL ? strcmp(user->pw_name, name) == 0 : user->pw_uid == id)
            break;
    endpwent();
    return user;
}

struct passwd *getpwnam(const char *name) { return find_user(name, 0); }
struct passwd *getpwuid(uid_t id) { return find_user(NULL, id); }
struct group *getgrnam(const char *name) { return strcmp(name, "root") == 0 ? &root : NULL; }
struct group *getgrgid(gid_t id) { return id == 0 ? &root : NULL; }
char *getlogin(void) { return getenv("LOGNAME"); }
