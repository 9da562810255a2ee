//! The error numbers of illumos (`sys/errno.h`).

macro_rules! errnos {
    ($($name:ident = $number:literal),* $(,)?) => {
        #[allow(clippy::upper_case_acronyms, reason = "the kernel's names")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Errno { $($name = $number),* }

        impl Errno {
            pub const ALL: &[(&str, Errno)] =
                &[$((stringify!($name), Errno::$name),)* ("EWOULDBLOCK", Errno::EAGAIN)];
        }
    };
}

errnos! {
    EPERM = 1, ENOENT = 2, ESRCH = 3, EINTR = 4, EIO = 5, ENXIO = 6, E2BIG = 7, ENOEXEC = 8,
    EBADF = 9, ECHILD = 10, EAGAIN = 11, ENOMEM = 12, EACCES = 13, EFAULT = 14, EBUSY = 16,
    EEXIST = 17, EXDEV = 18, ENODEV = 19, ENOTDIR = 20, EISDIR = 21, EINVAL = 22, ENFILE = 23,
    EMFILE = 24, ENOTTY = 25, EFBIG = 27, ENOSPC = 28, ESPIPE = 29, EROFS = 30, EMLINK = 31,
    EPIPE = 32, ERANGE = 34, EIDRM = 36, ENOTSUP = 48, EBADE = 50,
    ETIME = 62, EBADMSG = 77, ENAMETOOLONG = 78,
    EOVERFLOW = 79, EBADFD = 81, ENOSYS = 89, ELOOP = 90, ENOTEMPTY = 93, ENOTSOCK = 95,
    EDESTADDRREQ = 96, EMSGSIZE = 97, EPROTOTYPE = 98, ENOPROTOOPT = 99, EPROTONOSUPPORT = 120,
    ESOCKTNOSUPPORT = 121, EOPNOTSUPP = 122, EAFNOSUPPORT = 124, EADDRINUSE = 125,
    EADDRNOTAVAIL = 126, ENETUNREACH = 128, ECONNABORTED = 130, ECONNRESET = 131, ENOBUFS = 132,
    EISCONN = 133, ENOTCONN = 134, ETIMEDOUT = 145, ECONNREFUSED = 146, EHOSTUNREACH = 148,
    EALREADY = 149, EINPROGRESS = 150,
}

impl Errno {
    pub fn named(name: &str) -> Option<Errno> {
        Errno::ALL.iter().find(|(known, _)| *known == name).map(|(_, errno)| *errno)
    }

    pub fn name(self) -> &'static str {
        Errno::ALL.iter().find(|(_, errno)| *errno == self).map_or("", |(name, _)| name)
    }
}
