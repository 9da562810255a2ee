//! What `#pragma D option` and `setopt` can set.

use super::limits;

/// These tune buffers and rates that the model does not need.
const IGNORED: [&str; 14] = [
    "aggrate",
    "aggsize",
    "bufpolicy",
    "bufresize",
    "bufsize",
    "cleanrate",
    "defaultargs",
    "destructive",
    "dynvarsize",
    "specsize",
    "stackframes",
    "statusrate",
    "switchrate",
    "temporal",
];

#[derive(Clone)]
pub struct Options {
    pub quiet: bool,
    pub flowindent: bool,
    /// A description may match no probe.
    pub zdefs: bool,
    pub aggsortkey: bool,
    pub aggsortrev: bool,
    pub aggsortpos: usize,
    pub aggsortkeypos: usize,
    pub strsize: usize,
    pub nspec: usize,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            quiet: false,
            flowindent: false,
            zdefs: false,
            aggsortkey: false,
            aggsortrev: false,
            aggsortpos: 0,
            aggsortkeypos: 0,
            strsize: 256,
            nspec: 1,
        }
    }
}

impl Options {
    pub fn set(&mut self, name: &str, value: Option<&str>) -> Result<(), String> {
        let is_on = || match value.map(str::to_lowercase).as_deref() {
            None | Some("" | "yes" | "enable" | "enabled" | "true" | "on" | "set") => Ok(true),
            Some("no" | "disable" | "disabled" | "false" | "off" | "unset") => Ok(false),
            Some(_) => Err(format!("`{name}` can only be turned on or off")),
        };
        let number = |most: usize| {
            let number = value.and_then(size).filter(|number| *number <= most);
            number.ok_or(format!("`{name}` needs a number up to {most}"))
        };
        match name {
            "quiet" => self.quiet = is_on()?,
            "flowindent" => self.flowindent = is_on()?,
            "zdefs" => self.zdefs = is_on()?,
            "aggsortkey" => self.aggsortkey = is_on()?,
            "aggsortrev" => self.aggsortrev = is_on()?,
            "aggsortpos" => self.aggsortpos = number(u32::MAX as usize)?,
            "aggsortkeypos" => self.aggsortkeypos = number(u32::MAX as usize)?,
            "strsize" => self.strsize = number(limits::STRING_BYTES)?,
            "nspec" => self.nspec = number(limits::SPECULATIONS)?,
            _ if IGNORED.contains(&name) => {}
            _ => return Err(format!("fdscope has no option `{name}`")),
        }
        Ok(())
    }
}

/// `512`, or `1k`.
fn size(text: &str) -> Option<usize> {
    match text.strip_suffix(['k', 'K']) {
        Some(kilobytes) => kilobytes.parse::<usize>().ok()?.checked_mul(1024),
        None => text.parse().ok(),
    }
}
