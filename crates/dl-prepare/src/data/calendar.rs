//! The values of dates, times and durations, after XML Schema 1.1.

use super::kind::{Kind, Position, position};
use super::value::{Value, decimal, is_digits};

const SECONDS_A_DAY: i128 = 86_400;

fn two_digits(text: &str) -> Option<i128> {
    (text.len() == 2 && is_digits(text)).then(|| text.parse().ok())?
}

/// Splits off the zone offset, in minutes.
fn zone(text: &str) -> Option<(&str, Option<i128>)> {
    if let Some(rest) = text.strip_suffix('Z') {
        return Some((rest, Some(0)));
    }
    match text.split_at_checked(text.len().saturating_sub(6)) {
        Some((rest, offset)) if offset.starts_with(['+', '-']) && offset.contains(':') => {
            let (hours, minutes) = offset[1..].split_once(':')?;
            let total = two_digits(hours)? * 60 + two_digits(minutes).filter(|&minutes| minutes < 60)?;
            (total <= 14 * 60).then_some((rest, Some(if offset.starts_with('-') { -total } else { total })))
        }
        _ => Some((text, None)),
    }
}

/// Days since 0000-03-01, in the proleptic Gregorian calendar.
fn day_number(text: &str) -> Option<i128> {
    let mut fields = text.rsplitn(3, '-');
    let (day, month, year) = (two_digits(fields.next()?)?, two_digits(fields.next()?)?, fields.next()?);
    let digits = year.strip_prefix('-').unwrap_or(year);
    let year = i128::from(year.parse::<i64>().ok().filter(|_| digits.len() >= 4 && is_digits(digits))?);
    let first_of = |month: i128| {
        let (year, month) = if month <= 2 { (year - 1, month + 9) } else { (year, month - 3) };
        year * 365 + year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400) + (153 * month + 2) / 5
    };
    ((1..=12).contains(&month) && (1..=first_of(month + 1) - first_of(month)).contains(&day))
        .then(|| first_of(month) + day - 1)
}

/// A date or a part of one. The parts that it lacks are taken from the first day of a leap year.
pub(super) fn date(kind: Kind, text: &str) -> Option<Value> {
    let (text, offset) = zone(text)?;
    let day = match kind {
        Kind::Year => format!("{text}-01-01"),
        Kind::YearMonth => format!("{text}-01"),
        Kind::Month => format!("2000-{}-01", text.strip_prefix("--")?),
        Kind::MonthDay => format!("2000-{}", text.strip_prefix("--")?),
        Kind::Day => format!("2000-01-{}", text.strip_prefix("---")?),
        _ => text.into(),
    };
    Some(Value::new(kind, position(day_number(&day)?), format!("{offset:?}")))
}

pub(super) fn time(text: &str) -> Option<Value> {
    let Value { position: instant, detail: offset, .. } = date_time(&format!("2000-01-01T{text}"))?;
    Some(Value::new(Kind::Time, instant % position(SECONDS_A_DAY), offset))
}

/// A number of months, and a number of seconds.
pub(super) fn duration(text: &str) -> Option<Value> {
    let (sign, text) = text.strip_prefix('-').map_or((1, text), |rest| (-1, rest));
    let text = text.strip_prefix('P').filter(|rest| !rest.is_empty() && !rest.ends_with('T'))?;
    let (mut days, mut clock) = text.split_once('T').unwrap_or((text, ""));
    let months = amount(&mut days, &[('Y', 12), ('M', 1)])?;
    let seconds =
        amount(&mut days, &[('D', SECONDS_A_DAY)])? + amount(&mut clock, &[('H', 3600), ('M', 60), ('S', 1)])?;
    (days.is_empty() && clock.is_empty())
        .then(|| Value::new(Kind::Duration, seconds * position(sign), (months * position(sign)).to_string()))
}

/// Takes the numerals with these units, in this order, off the text, and sums them.
fn amount(text: &mut &str, units: &[(char, i128)]) -> Option<Position> {
    let mut sum = position(0);
    for &(unit, worth) in units {
        if let Some((numeral, rest)) = text.split_once(unit) {
            let is_numeral = is_digits(numeral) || unit == 'S' && !numeral.starts_with(['+', '-']);
            sum += decimal(numeral).filter(|_| is_numeral)? * position(worth);
            *text = rest;
        }
    }
    Some(sum)
}

pub(super) fn date_time(text: &str) -> Option<Value> {
    let (text, offset) = zone(text)?;
    let (day, time) = text.split_once('T')?;
    let mut fields = time.splitn(3, ':');
    let (hour, minute, second) = (two_digits(fields.next()?)?, two_digits(fields.next()?)?, fields.next()?);
    let whole_second = two_digits(second.split('.').next()?)?;
    let of_day = position(hour * 3600 + minute * 60) + decimal(second)?;
    if minute >= 60 || whole_second >= 60 || of_day > position(SECONDS_A_DAY) {
        return None;
    }
    let instant = position(day_number(day)? * SECONDS_A_DAY - offset.unwrap_or(0) * 60) + of_day;
    let kind = if offset.is_some() { Kind::ZonedTime } else { Kind::LocalTime };
    Some(Value::new(kind, instant, format!("{offset:?}")))
}
