/// Why a file gave no graph. The caller adds the file's name.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("line {line}: {reason}")]
    Malformed { line: u64, reason: String },
    #[error("line {line}: the row has more than the limit of {limit} cells")]
    TooWide { line: u64, limit: usize },
    /// The file can be read in several ways.
    #[error("{0}")]
    Doubt(Box<crate::questions::advice::Doubt>),
    #[error("{0}")]
    Unreadable(String),
    /// A fault of the options, whatever the file.
    #[error("{0}")]
    Usage(String),
    #[error("the text is longer than the {:.1} GB that can be read here", limit / 1e9)]
    TooLong { limit: f64 },
    #[error(
        "the graph needs at least {:.1} GB of memory, and {:.1} GB are available",
        bytes / 1e9,
        limit / 1e9
    )]
    TooLarge { bytes: f64, limit: f64 },
    #[error("the workbook unpacks to more than the limit of \
         {:.0} MB; save the sheet as CSV", limit / 1e6)]
    TooLargeWorkbook { limit: f64 },
    #[error(transparent)]
    Io(#[from] std::io::Error),
    #[error(transparent)]
    Graph(#[from] zmatch::Error),
}

pub type Result<T> = std::result::Result<T, Error>;

/// The most letters of a label that a message shows.
const LONGEST: usize = 40;

pub(crate) fn too_many_cells(most: usize) -> String {
    format!("the row has more than {most} cells; quote a label that holds the delimiter")
}

pub(crate) fn too_many_nodes(line: u64) -> Error {
    malformed(line, format!("the size is beyond the limit of {} nodes a side", zmatch::MAX_NODES))
}

pub(crate) fn malformed(line: u64, reason: impl Into<String>) -> Error {
    Error::Malformed { line: line.max(1), reason: reason.into() }
}

/// The number of the line that holds this place, whatever the line ends.
pub(crate) fn line_at(text: &[u8], place: usize) -> u64 {
    let ends = memchr::memchr2_iter(b'\n', b'\r', &text[..place]);
    1 + ends.filter(|&end| !text[end..place].starts_with(b"\r\n")).count() as u64
}

/// A short quotation from the file, with nothing in it that a terminal would obey.
pub(crate) fn quote(text: impl AsRef<[u8]>) -> String {
    let text = text.as_ref();
    let start = String::from_utf8_lossy(&text[..text.len().min(4 * LONGEST + 1)]);
    let shown: String = start.chars().take(LONGEST).collect();
    format!("{shown:?}{}", if shown.len() < start.len() { "…" } else { "" })
}

/// The start of a label, on one line and without quotes.
pub(crate) fn shortened(label: &str) -> String {
    let start = label.chars().take(LONGEST).map(|its| if its.is_control() { ' ' } else { its });
    start.chain(label.chars().nth(LONGEST).map(|_| '…')).collect()
}

/// The first few, and how many more there are.
pub(crate) fn some_of(mut items: impl ExactSizeIterator<Item = String>) -> String {
    let shown = items.by_ref().take(8).collect::<Vec<_>>().join(", ");
    if items.len() == 0 { shown } else { format!("{shown} and {} more", items.len()) }
}

/// A cell as a spreadsheet names it. Columns count from 0.
pub(crate) fn address(line: u64, column: usize) -> String {
    let (mut letters, mut number) = (String::new(), column + 1);
    while number > 0 {
        letters.insert(0, char::from(b'A' + ((number - 1) % 26) as u8));
        number = (number - 1) / 26;
    }
    format!("{letters}{line}")
}
