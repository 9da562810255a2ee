//! The constants of the illumos headers, with their real values. A C program has them in
//! its headers, and scenarios know those of [`GROUPS`] by name.

/// Constants that belong together, with their names.
pub type Group = &'static [(&'static str, i32)];

macro_rules! constants {
    ($all:ident, $named:ident: $($group:ident { $($name:ident = $value:expr),* $(,)? })*) => {
        $(
            $(pub const $name: i32 = $value;)*
            pub const $group: Group = &[$((stringify!($name), $name)),*];
        )*
        pub const $all: &[Group] = &[$($group),*];
        const $named: &[&str] = &[$(stringify!($group)),*];
    };
}

constants! {
    GROUPS, GROUP_NAMES:
    ACCESS_MODES {
        O_RDONLY = 0, O_WRONLY = 1, O_RDWR = 2, O_SEARCH = 0x20_0000, O_EXEC = 0x40_0000,
        O_ACCMODE = 0x60_0003,
    }
    OPEN_FLAGS {
        O_NDELAY = 4, O_APPEND = 8, O_SYNC = 0x10, O_DSYNC = 0x40, O_NONBLOCK = 0x80,
        O_CREAT = 0x100, O_TRUNC = 0x200, O_EXCL = 0x400, O_NOCTTY = 0x800, O_LARGEFILE = 0x2000,
        O_RSYNC = 0x8000, O_NOFOLLOW = 0x20000, O_CLOEXEC = 0x80_0000, O_DIRECTORY = 0x100_0000,
        O_CLOFORK = 0x400_0000,
    }
    FILE_FLAGS {
        FREAD = 1, FWRITE = 2, FNDELAY = 4, FAPPEND = 8, FSYNC = 0x10, FDSYNC = 0x40,
        FNONBLOCK = 0x80, FCREAT = 0x100, FTRUNC = 0x200, FEXCL = 0x400, FNOCTTY = 0x800,
        FOFFMAX = 0x2000, FRSYNC = 0x8000,
    }
    FCNTL_COMMANDS {
        F_DUPFD = 0, F_GETFD = 1, F_SETFD = 2, F_GETFL = 3, F_SETFL = 4, F_DUP2FD = 9,
        F_DUP2FD_CLOEXEC = 36, F_DUPFD_CLOEXEC = 37, F_BADFD = 46, F_DUP2FD_CLOFORK = 57,
        F_DUPFD_CLOFORK = 58, F_DUP3FD = 59,
    }
    SLOT_FLAGS { FD_CLOEXEC = 1, FD_CLOFORK = 2 }
    CLOSE_RANGE_FLAGS { CLOSE_RANGE_CLOEXEC = 1, CLOSE_RANGE_CLOFORK = 2 }
    STANDARD_FDS { STDIN_FILENO = 0, STDOUT_FILENO = 1, STDERR_FILENO = 2 }
    AT_FLAGS {
        AT_FDCWD = -3_041_965, AT_REMOVEDIR = 1, AT_SYMLINK_NOFOLLOW = 0x1000,
        AT_SYMLINK_FOLLOW = 0x2000,
    }
    VNODE_TYPES { VNON = 0, VREG = 1, VDIR = 2, VCHR = 4, VLNK = 5, VFIFO = 6, VSOCK = 9, VPORT = 10 }
    MODE_BITS {
        S_IFMT = 0xf000, S_IFIFO = 0x1000, S_IFCHR = 0x2000, S_IFDIR = 0x4000, S_IFREG = 0x8000,
        S_IFLNK = 0xa000, S_IFSOCK = 0xc000, S_IFPORT = 0xe000,
        S_IRWXU = 0o700, S_IRUSR = 0o400, S_IWUSR = 0o200, S_IXUSR = 0o100,
        S_IRWXG = 0o70, S_IRGRP = 0o40, S_IWGRP = 0o20, S_IXGRP = 0o10,
        S_IRWXO = 7, S_IROTH = 4, S_IWOTH = 2, S_IXOTH = 1,
    }
    TX_TYPES {
        TX_CREATE = 1, TX_MKDIR = 2, TX_SYMLINK = 4, TX_REMOVE = 5, TX_RMDIR = 6, TX_LINK = 7,
        TX_RENAME = 8, TX_WRITE = 9, TX_TRUNCATE = 10, TX_SETATTR = 11,
    }
    WRITE_STATES { WR_INDIRECT = 0, WR_COPIED = 1, WR_NEED_COPY = 2 }
    RESOURCES { RLIMIT_NOFILE = 5 }
    SEEK_ORIGINS { SEEK_SET = 0, SEEK_CUR = 1, SEEK_END = 2 }
    POLL_EVENTS {
        POLLIN = 1, POLLPRI = 2, POLLOUT = 4, POLLERR = 8, POLLHUP = 0x10, POLLNVAL = 0x20,
        POLLRDNORM = 0x40,
    }
    SIGNALS {
        SIGHUP = 1, SIGINT = 2, SIGQUIT = 3, SIGILL = 4, SIGTRAP = 5, SIGABRT = 6, SIGEMT = 7,
        SIGFPE = 8, SIGKILL = 9, SIGBUS = 10, SIGSEGV = 11, SIGSYS = 12, SIGPIPE = 13, SIGALRM = 14,
        SIGTERM = 15, SIGUSR1 = 16, SIGUSR2 = 17, SIGCHLD = 18, SIGPWR = 19, SIGWINCH = 20,
        SIGURG = 21, SIGPOLL = 22, SIGSTOP = 23, SIGTSTP = 24, SIGCONT = 25, SIGTTIN = 26,
        SIGTTOU = 27, SIGVTALRM = 28, SIGPROF = 29, SIGXCPU = 30, SIGXFSZ = 31,
    }
    WAIT_OPTIONS { WUNTRACED = 4, WNOHANG = 0x40 }
    FAMILIES { AF_UNSPEC = 0, AF_UNIX = 1, AF_INET = 2, AF_INET6 = 26 }
    SOCKET_TYPES { SOCK_DGRAM = 1, SOCK_STREAM = 2, SOCK_RAW = 4, SOCK_RDM = 5, SOCK_SEQPACKET = 6 }
    SOCKET_FLAGS {
        SOCK_CLOEXEC = 0x8_0000, SOCK_NONBLOCK = 0x10_0000, SOCK_NDELAY = 0x20_0000,
        SOCK_CLOFORK = 0x40_0000,
    }
    PROTOCOLS { IPPROTO_IP = 0, IPPROTO_TCP = 6, IPPROTO_UDP = 17 }
    SOCKET_OPTIONS { SOL_SOCKET = 0xffff, SO_ERROR = 0x1007, SO_TYPE = 0x1008 }
    MESSAGE_FLAGS {
        MSG_DONTWAIT = 0x80, MSG_NOSIGNAL = 0x200, MSG_CMSG_CLOEXEC = 0x1000,
        MSG_CMSG_CLOFORK = 0x2000,
    }
    SHUTDOWN_WAYS { SHUT_RD = 0, SHUT_WR = 1, SHUT_RDWR = 2 }
    PORT_SOURCES {
        PORT_SOURCE_AIO = 1, PORT_SOURCE_TIMER = 2, PORT_SOURCE_USER = 3, PORT_SOURCE_FD = 4,
        PORT_SOURCE_ALERT = 5, PORT_SOURCE_MQ = 6, PORT_SOURCE_FILE = 7,
    }
    ALERT_FLAGS { PORT_ALERT_SET = 1, PORT_ALERT_UPDATE = 2 }
    PORTQ_FLAGS {
        PORTQ_ALERT = 1, PORTQ_CLOSE = 2, PORTQ_WAIT_EVENTS = 4, PORTQ_POLLIN = 8,
        PORTQ_POLLOUT = 0x10,
    }
    KEVENT_FLAGS {
        PORT_KEV_CACHED = 2, PORT_KEV_SCACHED = 4, PORT_KEV_VALID = 8, PORT_KEV_DONEQ = 0x10,
        PORT_KEV_FREE = 0x20, PORT_KEV_NOSHARE = 0x40,
    }
    FILE_EVENTS {
        FILE_ACCESS = 1, FILE_MODIFIED = 2, FILE_ATTRIB = 4, FILE_DELETE = 0x10,
        FILE_RENAME_TO = 0x20, FILE_RENAME_FROM = 0x40, FILE_TRUNC = 0x10_0000,
        FILE_NOFOLLOW = 0x1000_0000,
    }
    AIO_OPERATIONS { AIOAREAD = 11, AIOAWRITE = 12 }
    CLOCKS { CLOCK_REALTIME = 3, CLOCK_MONOTONIC = 4 }
    PROCESS_EVENTS {
        CT_PR_EV_EMPTY = 1, CT_PR_EV_FORK = 2, CT_PR_EV_EXIT = 4, CT_PR_EV_CORE = 8,
        CT_PR_EV_SIGNAL = 0x10, CT_PR_EV_HWERR = 0x20,
    }
    DEVICE_EVENTS {
        CT_EV_NEGEND = 0, CT_DEV_EV_ONLINE = 1, CT_DEV_EV_DEGRADED = 2, CT_DEV_EV_OFFLINE = 4,
    }
    CONTRACT_PARAMS { CT_PR_INHERIT = 1, CT_PR_NOORPHAN = 2, CT_PR_PGRPONLY = 4, CT_PR_REGENT = 8 }
    CONTRACT_MASKS { CT_PR_ALLEVENT = 0x3f, CT_PR_ALLFATAL = 0x38, CT_PR_ALLPARAM = 0xf }
    CONTRACT_STATES { CTS_OWNED = 0, CTS_INHERITED = 1, CTS_ORPHAN = 2, CTS_DEAD = 3 }
    CONTRACT_TYPES { CTT_PROCESS = 0, CTT_DEVICE = 1 }
    STATUS_DETAILS { CTD_COMMON = 0, CTD_FIXED = 1, CTD_ALL = 2 }
    EVENT_FLAGS { CTE_ACK = 1, CTE_INFO = 2, CTE_NEG = 4 }
    QUEUE_KINDS { CTEL_CONTRACT = 0, CTEL_BUNDLE = 1, CTEL_PBUNDLE = 2 }
    QUEUE_FLAGS { CTQ_DEAD = 1, CTQ_REFFED = 2 }
    LISTENER_FLAGS { CTLF_DEAD = 4, CTLF_RELIABLE = 8 }
    ID_TYPES { P_PID = 0, P_CTID = 13 }
    SYNONYMS {
        SIGCLD = SIGCHLD, POLLWRNORM = POLLOUT, AF_LOCAL = AF_UNIX, PF_UNIX = AF_UNIX,
        PF_INET = AF_INET, PF_INET6 = AF_INET6, CLOCK_HIGHRES = CLOCK_MONOTONIC,
    }
    // `HANDLER` stands for any function. It and the names after it are the model's own.
    SIGNAL_ACTIONS { SIG_DFL = 0, SIG_IGN = 1, HANDLER = 3 }
    PRIVILEGES {
        PRIV_CONTRACT_EVENT = 0, PRIV_CONTRACT_OBSERVER = 1, PRIV_PROC_OWNER = 2,
        PRIV_PROC_SETID = 3, PRIV_SYS_DEVICES = 4,
    }
    DATA_MODELS { ILP32 = 32, LP64 = 64 }
    ANSWERS { ACCEPT = 1, REFUSE = 2, UNREACHABLE = 3, DROP = 4 }
}

// Only C programs have these, so a scenario may use the words for its variables.
constants! {
    PROGRAM_GROUPS, PROGRAM_GROUP_NAMES:
    OTHER_ERRNOS {
        ENOTBLK = 15, ETXTBSY = 26, EDOM = 33, ENOMSG = 35, EDEADLK = 45, ENOLCK = 46,
        ECANCELED = 47, EDQUOT = 49, EOWNERDEAD = 58, ENOTRECOVERABLE = 59, ENOSTR = 60,
        ENODATA = 61, ENOSR = 63, ENOLINK = 67, EPROTO = 71, EMULTIHOP = 74, EILSEQ = 88,
        ERESTART = 91, EUSERS = 94, EPFNOSUPPORT = 123, ENETDOWN = 127, ENETRESET = 129,
        ESHUTDOWN = 143, ETOOMANYREFS = 144, EHOSTDOWN = 147, ESTALE = 151,
    }
    ACCESS_CHECKS { F_OK = 0, X_OK = 1, W_OK = 2, R_OK = 4 }
    LOCK_COMMANDS { F_SETLK = 6, F_SETLKW = 7, F_GETLK = 14 }
    LOCK_TYPES { F_RDLCK = 1, F_WRLCK = 2, F_UNLCK = 3 }
    MASK_CHANGES { SIG_BLOCK = 1, SIG_UNBLOCK = 2, SIG_SETMASK = 3 }
    ACTION_FLAGS {
        SA_ONSTACK = 1, SA_RESETHAND = 2, SA_RESTART = 4, SA_SIGINFO = 8, SA_NODEFER = 0x10,
        SA_NOCLDWAIT = 0x1_0000, SA_NOCLDSTOP = 0x2_0000,
    }
    NOTIFICATIONS { SIGEV_NONE = 1, SIGEV_SIGNAL = 2, SIGEV_THREAD = 3, SIGEV_PORT = 4 }
    GROUP_ID_TYPES { P_PGID = 2, P_ALL = 7 }
    RECEIVE_FLAGS { MSG_OOB = 1, MSG_PEEK = 2, MSG_CTRUNC = 0x10, MSG_TRUNC = 0x20, MSG_WAITALL = 0x40 }
    KEPT_OPTIONS {
        SO_REUSEADDR = 4, SO_KEEPALIVE = 8, SO_BROADCAST = 0x20, SO_LINGER = 0x80,
        SO_SNDBUF = 0x1001, SO_RCVBUF = 0x1002, SO_REUSEPORT = 0x2004,
    }
    TCP_OPTIONS { TCP_NODELAY = 1 }
    IPV6_OPTIONS { IPPROTO_IPV6 = 41, IPV6_V6ONLY = 0x27 }
    LIST_OPERATIONS { LIO_NOP = 0, LIO_READ = 1, LIO_WRITE = 2 }
    BAND_EVENTS { POLLRDBAND = 0x80, POLLWRBAND = 0x100 }
    MOUNT_EVENTS { UNMOUNTED = 0x2000_0000, MOUNTEDOVER = 0x4000_0000 }
    SIGNAL_CODES {
        SI_USER = 0, SI_NOINFO = 32767, CLD_EXITED = 1, CLD_KILLED = 2, CLD_DUMPED = 3,
        CLD_STOPPED = 5, CLD_CONTINUED = 6,
    }
    WAITID_OPTIONS { WEXITED = 1, WCONTINUED = 8 }
    OTHER_MODE_BITS { S_IFBLK = 0x6000, S_ISUID = 0o4000, S_ISGID = 0o2000, S_ISVTX = 0o1000 }
    TIMEOUT_OPTIONS { SO_SNDTIMEO = 0x1005, SO_RCVTIMEO = 0x1006 }
    CONTROL_MESSAGES { SCM_RIGHTS = 0x1010 }
    CPU_CLOCKS { CLOCK_THREAD_CPUTIME_ID = 2, CLOCK_PROCESS_CPUTIME_ID = 5 }
    TIMER_FLAGS { TIMER_RELTIME = 0, TIMER_ABSTIME = 1 }
    INTERVAL_TIMERS { ITIMER_REAL = 0 }
    FLOCK_OPERATIONS { LOCK_SH = 1, LOCK_EX = 2, LOCK_NB = 4, LOCK_UN = 8 }
    LOCKF_COMMANDS { F_ULOCK = 0, F_LOCK = 1, F_TLOCK = 2, F_TEST = 3 }
    OTHER_RESOURCES {
        RLIMIT_CPU = 0, RLIMIT_FSIZE = 1, RLIMIT_DATA = 2, RLIMIT_STACK = 3, RLIMIT_CORE = 4,
        RLIMIT_AS = 6,
    }
    USAGE_OWNERS { RUSAGE_SELF = 0, RUSAGE_CHILDREN = -1 }
    PROTECTIONS { PROT_NONE = 0, PROT_READ = 1, PROT_WRITE = 2, PROT_EXEC = 4 }
    MAP_FLAGS {
        MAP_SHARED = 1, MAP_PRIVATE = 2, MAP_FIXED = 0x10, MAP_NORESERVE = 0x40,
        MAP_ANON = 0x100,
    }
    SPAWN_FLAGS { POSIX_SPAWN_SETPGROUP = 2, POSIX_SPAWN_SETSIGDEF = 4, POSIX_SPAWN_SETSIGMASK = 8 }
}

pub fn group_named(name: &str) -> Option<Group> {
    let groups = GROUP_NAMES.iter().zip(GROUPS);
    let mut groups = groups.chain(PROGRAM_GROUP_NAMES.iter().zip(PROGRAM_GROUPS));
    groups.find(|(known, _)| **known == name).map(|(_, group)| *group)
}

/// The constants that release 1 lacked. A scenario may have used one as a variable, and still can.
const ADDED_SINCE_RELEASE_1: &[&str] = &[
    "O_SEARCH",
    "O_EXEC",
    "O_CLOFORK",
    "FD_CLOFORK",
    "SOCK_CLOFORK",
    "F_DUP2FD_CLOFORK",
    "F_DUPFD_CLOFORK",
    "F_DUP3FD",
    "CLOSE_RANGE_CLOEXEC",
    "CLOSE_RANGE_CLOFORK",
    "MSG_CMSG_CLOEXEC",
    "MSG_CMSG_CLOFORK",
    "EBADE",
];

pub fn is_added_since_release_1(name: &str) -> bool {
    let of_zfs = TX_TYPES.iter().chain(WRITE_STATES).map(|(name, _)| name);
    of_zfs.chain(ADDED_SINCE_RELEASE_1).any(|added| *added == name)
}

pub fn name_in(group: Group, value: i32) -> Option<&'static str> {
    group.iter().find(|(_, known)| *known == value).map(|(name, _)| *name)
}

/// The names of the bits set in `value`, each without `prefix`.
pub fn short_bit_names(group: Group, value: i32, prefix: &str) -> Vec<&'static str> {
    let set = group.iter().filter(|(_, bit)| value & bit != 0);
    set.map(|(name, _)| name.strip_prefix(prefix).unwrap_or(name)).collect()
}

/// The names of the bits set in `value`, as in `FREAD|FWRITE`.
pub fn bit_names(group: Group, value: i32) -> String {
    let set = group.iter().filter(|(_, bit)| value & bit != 0);
    let names: Vec<_> = set.map(|(name, _)| *name).collect();
    if names.is_empty() { value.to_string() } else { names.join("|") }
}
