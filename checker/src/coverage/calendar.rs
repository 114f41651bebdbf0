//! The Gregorian calendar, from the year 1 to 9999.

/// In the order of time.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Date {
    pub year: i64,
    pub month: i64,
    pub day: i64,
}

/// How many days of a year come before a month. The 13th stands for the year's end.
fn days_before(year: i64, month: i64) -> i64 {
    const USUAL: [i64; 13] = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    USUAL[usize::try_from(month - 1).expect("it is a month")] + i64::from(is_leap && month > 2)
}

fn month_length(year: i64, month: i64) -> i64 {
    days_before(year, month + 1) - days_before(year, month)
}

fn days_before_year(year: i64) -> i64 {
    let years = year - 1;
    365 * years + years / 4 - years / 100 + years / 400
}

impl Date {
    /// `None` if there is no such day.
    pub fn new(year: i64, month: i64, day: i64) -> Option<Date> {
        let exists = matches!((year, month, day), (1..=9999, 1..=12, 1..))
            && day <= month_length(year, month);
        exists.then_some(Date { year, month, day })
    }

    /// The 1st of January of the year 1 is day 1.
    pub fn number(self) -> i64 {
        days_before_year(self.year) + days_before(self.year, self.month) + self.day
    }

    pub fn add_days(self, days: i64) -> Option<Date> {
        let number = self.number().checked_add(days)?;
        if number < 1 || number > days_before_year(10_000) {
            return None;
        }
        // Four centuries have 146,097 days. Each guess is right, or one too low.
        let guess = (number - 1) * 400 / 146_097 + 1;
        let year = guess + i64::from(number > days_before_year(guess + 1));
        let day = number - days_before_year(year);
        let guess = (day - 1) / 31 + 1;
        let month = guess + i64::from(day > days_before(year, guess + 1));
        Date::new(year, month, day - days_before(year, month))
    }

    /// A day that the month lacks becomes its last.
    pub fn add_months(self, months: i64) -> Option<Date> {
        let count = (12 * self.year + self.month - 1).checked_add(months)?;
        let (year, month) = (count.div_euclid(12), count.rem_euclid(12) + 1);
        Date::new(year, month, self.day.min(month_length(year, month)))
    }

    /// The greatest N such that 12 N months on is no later than `other`.
    pub fn years_to(self, other: Date) -> i64 {
        let years = other.year - self.year;
        years - i64::from(self.add_months(12 * years) > Some(other))
    }
}
