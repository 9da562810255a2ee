//! The constants of the illumos headers, with their real values. Scenarios know each by its name.

/// Constants that belong together, with their names.
pub type Group = &'static [(&'static str, i32)];

macro_rules! constants {
    ($($group:ident { $($name:ident = $value:expr),* $(,)? })*) => {
        $(
            $(pub const $name: i32 = $value;)*
            pub const $group: Group = &[$((stringify!($name), $name)),*];
        )*
        pub const GROUPS: &[Group] = &[$($group),*];
    };
}

constants! {
    ACCESS_MODES { O_RDONLY = 0, O_WRONLY = 1, O_RDWR = 2, O_ACCMODE = 3 }
    OPEN_FLAGS {
        O_NDELAY = 4, O_APPEND = 8, O_SYNC = 0x10, O_DSYNC = 0x40, O_NONBLOCK = 0x80,
        O_CREAT = 0x100, O_TRUNC = 0x200, O_EXCL = 0x400, O_NOCTTY = 0x800, O_LARGEFILE = 0x2000,
        O_RSYNC = 0x8000, O_NOFOLLOW = 0x20000, O_CLOEXEC = 0x80_0000, O_DIRECTORY = 0x100_0000,
    }
    FILE_FLAGS {
        FREAD = 1, FWRITE = 2, FNDELAY = 4, FAPPEND = 8, FSYNC = 0x10, FDSYNC = 0x40,
        FNONBLOCK = 0x80, FCREAT = 0x100, FTRUNC = 0x200, FEXCL = 0x400, FNOCTTY = 0x800,
        FOFFMAX = 0x2000, FRSYNC = 0x8000,
    }
    FCNTL_COMMANDS {
        F_DUPFD = 0, F_GETFD = 1, F_SETFD = 2, F_GETFL = 3, F_SETFL = 4, F_DUP2FD = 9,
        F_DUP2FD_CLOEXEC = 36, F_DUPFD_CLOEXEC = 37, F_BADFD = 46,
    }
    SLOT_FLAGS { FD_CLOEXEC = 1 }
    STANDARD_FDS { STDIN_FILENO = 0, STDOUT_FILENO = 1, STDERR_FILENO = 2 }
    AT_FLAGS {
        AT_FDCWD = -3_041_965, AT_REMOVEDIR = 1, AT_SYMLINK_NOFOLLOW = 0x1000,
        AT_SYMLINK_FOLLOW = 0x2000,
    }
    VNODE_TYPES { VREG = 1, VDIR = 2, VCHR = 4, VLNK = 5, VFIFO = 6, VSOCK = 9, VPORT = 10 }
    MODE_BITS {
        S_IFMT = 0xf000, S_IFIFO = 0x1000, S_IFCHR = 0x2000, S_IFDIR = 0x4000, S_IFREG = 0x8000,
        S_IFLNK = 0xa000, S_IFSOCK = 0xc000, S_IRWXU = 0o700, S_IRUSR = 0o400, S_IWUSR = 0o200,
        S_IXUSR = 0o100, S_IRWXG = 0o70, S_IRGRP = 0o40, S_IWGRP = 0o20, S_IXGRP = 0o10,
        S_IRWXO = 7, S_IROTH = 4, S_IWOTH = 2, S_IXOTH = 1,
    }
    RESOURCES { RLIMIT_NOFILE = 5 }
}

pub fn name_in(group: Group, value: i32) -> Option<&'static str> {
    group.iter().find(|(_, known)| *known == value).map(|(name, _)| *name)
}

/// The names of the bits set in `value`, as in `FREAD|FWRITE`.
pub fn bit_names(group: Group, value: i32) -> String {
    let set = group.iter().filter(|(_, bit)| value & bit != 0);
    let names: Vec<_> = set.map(|(name, _)| *name).collect();
    if names.is_empty() { value.to_string() } else { names.join("|") }
}
