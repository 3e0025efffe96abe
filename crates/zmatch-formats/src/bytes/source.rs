//! From a file's bytes to text: gzipped or not, and in whichever encoding.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::bufread::GzDecoder;

use crate::bytes::encoding::{self, LARGEST_TEXT, decode};
use crate::error::{line_at, malformed};
use crate::{Error, Options, Result};

const GZIP_MAGIC: &[u8] = b"\x1f\x8b";
/// The bytes that detection looks at.
const HEAD: u64 = 1 << 16;
/// A zip archive, as xlsx and ods are; and the container of xls.
const WORKBOOK_MAGICS: [&[u8]; 2] = [b"PK\x03\x04", b"\xd0\xcf\x11\xe0"];
/// A file with so much white space in a row is refused there.
const LONGEST_BLANK: usize = 1 << 26;
const OTHER_KINDS: [(&[u8], &str); 6] = [
    (b"%PDF-", "a PDF; give the spreadsheet that it was made from"),
    (b"BZh91AY", "compressed with bzip2; unpack it first"),
    (b"\xfd7zXZ", "compressed with xz; unpack it first"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd; unpack it first"),
    (b"\xff\xfe\0\0", "in UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "in UTF-32; save it as UTF-8"),
];

/// All members of a gzip file. Unlike flate2's own reader, it allows the zeros that tapes and
/// block devices pad it with.
struct Gunzip<R: BufRead>(Option<GzDecoder<R>>);

impl<R: BufRead> Read for Gunzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let count = member.read(buffer).map_err(|error| match error.raw_os_error() {
                None => {
                    io::Error::other(format!("its gzip data are damaged or cut short ({error})"))
                }
                Some(_) => error,
            })?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            let rest = member.get_mut();
            while rest.fill_buf()?.first() == Some(&0) {
                rest.consume(1);
            }
            let has_more = !rest.fill_buf()?.is_empty();
            self.0 = self.0.take().filter(|_| has_more).map(|its| GzDecoder::new(its.into_inner()));
        }
        Ok(0)
    }
}

/// Ends a stream of nothing but white space, of which a small gzip file can hold gigabytes.
struct BlankLimit<R> {
    stream: R,
    blank: usize,
}

impl<R: Read> Read for BlankLimit<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let room = buffer.len().min(1 << 20);
        let count = self.stream.read(&mut buffer[..room])?;
        let blank = buffer[..count].iter().rev().take_while(|&&byte| byte <= b' ').count();
        self.blank = if blank == count { self.blank + blank } else { blank };
        if self.blank > LONGEST_BLANK {
            return Err(io::Error::new(
                io::ErrorKind::InvalidData,
                "it has more than the limit of 64 MiB of blank lines in a row",
            ));
        }
        Ok(count)
    }
}

fn head_of(file: &mut impl Read, length: u64) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    file.take(length).read_to_end(&mut head)?;
    Ok(head)
}

fn is_workbook(head: &[u8]) -> bool {
    WORKBOOK_MAGICS.iter().any(|magic| head.starts_with(magic))
}

/// Mostly Latin text has a zero in every other byte.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let zeros = |first| head.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd, few) = (zeros(0), zeros(1), head.len() / 8);
    match () {
        () if odd > few && odd > 4 * even => Some(UTF_16LE),
        () if even > few && even > 4 * odd => Some(UTF_16BE),
        () => None,
    }
}

pub(crate) struct Source<'a> {
    head: Vec<u8>,
    rest: Box<dyn Read + 'a>,
    gzipped: bool,
    /// `None` stands for UTF-8, or else a guess.
    encoding: Option<&'static Encoding>,
}

pub(crate) struct Text {
    pub content: String,
    /// How it was stored, in words.
    pub storage: String,
    pub notes: Vec<String>,
}

impl<'a> Source<'a> {
    pub fn open(mut file: impl Read + 'a, options: &Options) -> Result<Self> {
        let given = options.encoding.as_ref().map(|label| {
            Encoding::for_label_no_replacement(label.as_bytes())
                .ok_or_else(|| Error::Usage(format!("there is no encoding {label:?}")))
        });
        let given = given.transpose()?;
        let start = head_of(&mut file, 2)?;
        let gzipped = start == GZIP_MAGIC;
        let file = BufReader::with_capacity(HEAD as usize, Cursor::new(start).chain(file));
        let stream: Box<dyn Read> =
            if gzipped { Box::new(Gunzip(Some(GzDecoder::new(file)))) } else { Box::new(file) };
        let mut rest: Box<dyn Read> = Box::new(BlankLimit { stream, blank: 0 });
        let mut head = head_of(&mut rest, HEAD)?;
        if is_workbook(&head) {
            return Ok(Self { head, rest, gzipped, encoding: None });
        }
        if let Some((_, kind)) = OTHER_KINDS.iter().find(|(magic, _)| head.starts_with(magic)) {
            return Err(Error::Unreadable(format!("the file is {kind}")));
        }
        let marked = Encoding::for_bom(&head);
        head.drain(..marked.map_or(0, |(_, length)| length));
        let encoding = marked.map(|(encoding, _)| encoding).or(given).or(unmarked_utf16(&head));
        if encoding.is_none_or(Encoding::is_ascii_compatible) && head.contains(&0) {
            return Err(Error::Unreadable("the file is not text: it holds zero bytes".into()));
        }
        Ok(Self { head, rest, gzipped, encoding })
    }

    pub fn is_workbook(&self) -> bool {
        is_workbook(&self.head)
    }

    pub fn is_matrix_market(&self) -> bool {
        let (head, _) = self.encoding.unwrap_or(UTF_8).decode_without_bom_handling(&self.head);
        head.split(['\n', '\r']).any(|line| {
            let line = line.trim_start();
            let name = line.trim_start_matches('%').trim_start().get(..12).unwrap_or_default();
            line.starts_with('%') && name.eq_ignore_ascii_case("MatrixMarket")
        })
    }

    pub fn storage(&self) -> String {
        let encoding = self.encoding.unwrap_or(UTF_8).name();
        if self.gzipped { format!("gzip, {encoding}") } else { encoding.into() }
    }

    /// A stream in which ASCII characters are ASCII bytes.
    pub fn into_stream(self) -> Box<dyn Read + 'a> {
        let bytes = Cursor::new(self.head).chain(self.rest);
        match self.encoding.filter(|encoding| !encoding.is_ascii_compatible()) {
            None => Box::new(bytes),
            encoding => Box::new(DecodeReaderBytesBuilder::new().encoding(encoding).build(bytes)),
        }
    }

    pub fn read_to_end(&mut self, options: &Options) -> Result<Vec<u8>> {
        let mut bytes = std::mem::take(&mut self.head);
        // The text, and as much again for what is made of it.
        let most = (options.memory_limit / 2.0).min(LARGEST_TEXT as f64) as usize;
        self.rest.by_ref().take(most as u64).read_to_end(&mut bytes)?;
        if bytes.len() > most {
            return Err(Error::TooLong { limit: most as f64 });
        }
        Ok(bytes)
    }

    pub fn into_text(mut self, options: &Options) -> Result<Text> {
        let (bytes, mut notes) = (self.read_to_end(options)?, Vec::new());
        let mut content = match self.encoding {
            Some(encoding) => decode(&bytes, encoding)?,
            None => String::from_utf8(bytes).or_else(|error| {
                let line = line_at(error.as_bytes(), error.utf8_error().valid_up_to());
                let encoding = *self.encoding.insert(encoding::guess(error.as_bytes(), line)?);
                let name = encoding.name().replacen('w', "W", 1);
                notes.push(format!(
                    "line {line} is not UTF-8, so the file is read as {name}; \
                     --encoding names another encoding"
                ));
                decode(error.as_bytes(), encoding)
            })?,
        };
        // DOS ends a file with Ctrl-Z.
        content.truncate(content.trim_end_matches('\x1a').len());
        if let Some(place) = memchr::memchr(0, content.as_bytes()) {
            return Err(malformed(line_at(content.as_bytes(), place), "a zero byte is not text"));
        }
        Ok(Text { content, storage: self.storage(), notes })
    }
}
