//! What `#pragma D option` and `setopt` can set.

use super::{limits, timers};

// These tune what the model does not need. Only their values are checked.
const IGNORED_RATES: [&str; 4] = ["aggrate", "cleanrate", "statusrate", "switchrate"];
#[rustfmt::skip]
const IGNORED_SIZES: [&str; 8] = [
    "aggsize", "bufsize", "cpu", "dynvarsize", "jstackframes", "jstackstrsize", "specsize", "ustackframes",
];
const IGNORED_FLAGS: [&str; 6] =
    ["aggpercpu", "argref", "destructive", "errtags", "nolibs", "temporal"];

#[derive(Clone)]
pub struct Options {
    pub quiet: bool,
    pub flowindent: bool,
    /// A description may match no probe.
    pub zdefs: bool,
    /// `$1` is 0, and not an error.
    pub defaultargs: bool,
    pub aggsortkey: bool,
    pub aggsortrev: bool,
    pub aggsortpos: usize,
    pub aggsortkeypos: usize,
    pub strsize: usize,
    pub nspec: usize,
    pub stackframes: usize,
    pub stackindent: usize,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            quiet: false,
            flowindent: false,
            zdefs: false,
            defaultargs: false,
            aggsortkey: false,
            aggsortrev: false,
            aggsortpos: 0,
            aggsortkeypos: 0,
            strsize: 256,
            nspec: 1,
            stackframes: 20,
            stackindent: 14,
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
            let number = value.and_then(size).filter(|number| *number <= most as i64);
            number
                .map(|number| number as usize)
                .ok_or(format!("`{name}` needs a number up to {most}"))
        };
        let one_of = |choices: &[&str]| match value {
            Some(value) if choices.contains(&value) => Ok(()),
            _ => Err(format!("`{name}` needs one of {}", choices.join(", "))),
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
            "defaultargs" => self.defaultargs = is_on()?,
            "stackframes" => self.stackframes = number(u32::MAX as usize)?,
            "stackindent" => self.stackindent = number(limits::STRING_BYTES)?,
            "bufpolicy" => one_of(&["switch", "fill", "ring"])?,
            "bufresize" => one_of(&["auto", "manual"])?,
            _ if IGNORED_FLAGS.contains(&name) => _ = is_on()?,
            _ if IGNORED_SIZES.contains(&name) => {
                value.and_then(size).ok_or(format!("`{name}` needs a number, such as 64 or 4m"))?;
            }
            _ if IGNORED_RATES.contains(&name) => {
                let rate = value.and_then(timers::interval);
                rate.ok_or(format!("`{name}` needs a rate, such as 10hz or 100ms"))?;
            }
            _ => return Err(format!("fdscope has no option `{name}`")),
        }
        Ok(())
    }
}

/// `512`, `0x200` or `4k`.
fn size(text: &str) -> Option<i64> {
    let text = text.to_ascii_lowercase();
    let power = "kmgt".chars().position(|unit| text.ends_with(unit)).map_or(0, |index| index + 1);
    let digits = &text[..text.len() - power.min(1)];
    let number = match digits.strip_prefix("0x") {
        Some(hexadecimal) => i64::from_str_radix(hexadecimal, 16),
        None => digits.parse(),
    };
    number.ok().filter(|number| *number >= 0)?.checked_mul(1 << (10 * power))
}
