use super::header::{Header, Symmetry};
use super::{advance_to_data, words};
use crate::bytes::lines::Lines;
use crate::bytes::source::Source;
use crate::collector::Collector;
use crate::error::quote;
use crate::number::{is_zero, parse_count};
use crate::weights::WeightList;
use crate::{Error, Format, Input, Options, Result, WantedWeights};

/// A file whose header asks for more than the memory limit is refused there. Below the limit, the
/// promised entries are still not allocated until they come.
pub(crate) fn read(source: Source, options: &Options) -> Result<Input> {
    let storage = source.storage();
    let mut lines = Lines::new(source.into_stream());
    for _ in 0..options.skip {
        if !lines.advance()? {
            break;
        }
    }
    let header = Header::read(&mut lines)?;
    let is_mirrored = header.banner.symmetry != Symmetry::General;
    let mut collector = Collector::new(options, 0);
    collector.users.unnamed = header.rows as usize;
    collector.servers.unnamed = header.columns as usize;
    if header.banner.values > 0 && options.weights != WantedWeights::Never {
        let weights =
            collector.weights.insert(WeightList::new("the matrix".into(), None, options.weights));
        if header.banner.values > 1 {
            weights.fail(|| Error::Unreadable("complex numbers cannot be weights".into()));
        }
    }
    let keeps_zeros = options.keep_zeros || options.weights == WantedWeights::Always;
    let mirror_sign = if header.banner.symmetry == Symmetry::Skew { -1.0 } else { 1.0 };
    collector.check_room(header.entries as f64 * if is_mirrored { 2.0 } else { 1.0 })?;

    let (mut places, mut zeros) = (array_places(&header), 0);
    for entry in 0..header.entries {
        if !advance_to_data(&mut lines)? {
            return Err(lines.malformed(format!(
                "the file ends after {entry} of the {} entries that its header promises",
                header.entries
            )));
        }
        let place = if header.banner.is_array { places.next() } else { None };
        let Entry { row, column, value, is_zero } =
            parse_entry(lines.line(), place, &header).map_err(|why| lines.malformed(why))?;
        zeros += u64::from(is_zero);
        if is_zero && !keeps_zeros {
            continue;
        }
        let has_mirror = is_mirrored && row != column;
        collector.add_edge(row, column)?;
        if has_mirror {
            collector.add_edge(column, row)?;
        }
        if let Some(weights) = collector.weights.as_mut().filter(|its| its.is_collecting()) {
            for sign in [1.0, mirror_sign].into_iter().take(1 + usize::from(has_mirror)) {
                weights.push_text(&String::from_utf8_lossy(value), sign, || lines.number())?;
            }
        }
    }
    if !keeps_zeros && zeros > 0 {
        collector.dropped_zeros = zeros;
        collector.miss_zero_weights();
    } else if !options.keep_zeros {
        collector.note_zero_weights(zeros, "leave its entry out, or write inf");
    }
    if advance_to_data(&mut lines)? {
        return Err(lines.malformed(format!(
            "found more than the {} entries that the header promises",
            header.entries
        )));
    }
    let kind = &header.banner.kind;
    collector
        .finish(Format::MatrixMarket, format!("Matrix Market ({storage}, {kind}); rows are users"))
}

/// An array goes down one column after another, and with a symmetry starts each at the diagonal.
fn array_places(header: &Header) -> impl Iterator<Item = (u32, u32)> {
    let (rows, symmetry) = (header.rows as u32, header.banner.symmetry);
    (0..header.columns as u32).flat_map(move |column| {
        let first = match symmetry {
            Symmetry::General => 0,
            Symmetry::Mirrored => column,
            Symmetry::Skew => column + 1,
        };
        (first..rows).map(move |row| (row, column))
    })
}

struct Entry<'a> {
    /// Counted from 0.
    row: u32,
    column: u32,
    value: &'a [u8],
    is_zero: bool,
}

/// An array knows the `place`.
fn parse_entry<'a>(
    line: &'a [u8],
    place: Option<(u32, u32)>,
    header: &Header,
) -> std::result::Result<Entry<'a>, String> {
    let wrong_length = || {
        let indices = if place.is_some() { "" } else { "a row, a column and " };
        let values = ["no value", "a value", "two values"][header.banner.values];
        format!("expected {indices}{values}, as the banner says, found {}", quote(line))
    };
    let mut words = words(line);
    let mut index = |name: &str, count: u64| {
        let word = words.next().ok_or_else(wrong_length)?;
        match parse_count(word) {
            Some(index) if (1..=count).contains(&index) => Ok((index - 1) as u32),
            _ => Err(format!(
                "the {name} must be a whole number from 1 to {count}, found {}",
                quote(word)
            )),
        }
    };
    let (row, column) = match place {
        Some(place) => place,
        None => (index("row", header.rows)?, index("column", header.columns)?),
    };
    let (mut value, mut zero) = (&line[..0], header.banner.values > 0);
    for _ in 0..header.banner.values {
        value = words.next().ok_or_else(wrong_length)?;
        zero &=
            is_zero(value).ok_or_else(|| format!("the value {} is not a number", quote(value)))?;
    }
    match words.next() {
        None => Ok(Entry { row, column, value, is_zero: zero }),
        Some(_) => Err(wrong_length()),
    }
}
