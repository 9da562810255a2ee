//! The conversions `%Y` and `%T`, of nanoseconds since 1970. The model's time zone is UTC.

const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
/// From that of the first day.
const WEEKDAYS: [&str; 7] = ["Thu", "Fri", "Sat", "Sun", "Mon", "Tue", "Wed"];
const DAY: i64 = 86400;

pub struct Date {
    year: i64,
    month: &'static str,
    day: i64,
    weekday: &'static str,
    time: String,
}

fn month_lengths(year: i64) -> [i64; 12] {
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    [31, 28 + i64::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
}

fn year_length(year: i64) -> i64 {
    month_lengths(year).iter().sum()
}

impl Date {
    pub fn new(nanoseconds: i64) -> Date {
        let seconds = nanoseconds / 1_000_000_000;
        let (mut days, second) = (seconds.div_euclid(DAY), seconds.rem_euclid(DAY));
        let weekday = WEEKDAYS[days.rem_euclid(7) as usize];
        let (mut year, mut month) = (1970, 0);
        while days < 0 {
            year -= 1;
            days += year_length(year);
        }
        while days >= year_length(year) {
            days -= year_length(year);
            year += 1;
        }
        while days >= month_lengths(year)[month] {
            days -= month_lengths(year)[month];
            month += 1;
        }
        let time = format!("{:02}:{:02}:{:02}", second / 3600, second / 60 % 60, second % 60);
        Date { year, month: MONTHS[month], day: days + 1, weekday, time }
    }

    /// `2024 Feb  9 13:05:00`
    pub fn with_year_first(&self) -> String {
        let Date { year, month, day, time, .. } = self;
        format!("{year} {month} {day:2} {time}")
    }

    /// `Fri, 09 Feb 2024 13:05:00 UTC`
    pub fn as_in_mail(&self) -> String {
        let Date { year, month, day, weekday, time } = self;
        format!("{weekday}, {day:02} {month} {year} {time} UTC")
    }
}
