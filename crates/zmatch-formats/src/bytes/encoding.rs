//! Which encoding a text has that is not UTF-8, and does not say.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, Encoding, SHIFT_JIS, WINDOWS_1252};

use crate::error::{line_at, malformed};
use crate::{Error, Result};

/// Places in the text, and in its labels, have 32 bits.
pub(crate) const LARGEST_TEXT: usize = 2_000_000_000;
/// The bytes from the first one beyond ASCII on that detection looks at.
const DETECTED_FROM: usize = 1 << 16;

/// In Latin text, a letter beyond ASCII mostly stands alone. In other scripts, they come in runs.
fn is_latin(bytes: &[u8]) -> bool {
    let runs = bytes.split(u8::is_ascii).map(<[u8]>::len);
    2 * runs.clone().filter(|&length| length > 2).sum::<usize>() <= runs.sum()
}

/// `line` is the first that is not UTF-8.
pub(crate) fn guess(bytes: &[u8], line: u64) -> Result<&'static Encoding> {
    let (mut in_utf8, mut in_other) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        in_utf8 += chunk.valid().bytes().filter(|byte| !byte.is_ascii()).count();
        in_other += chunk.invalid().len();
    }
    let start = bytes.iter().position(|byte| !byte.is_ascii()).unwrap_or(0);
    let sample = &bytes[start..bytes.len().min(start + DETECTED_FROM)];
    // Another script's bytes often form characters of UTF-8 by chance, but seldom a whole line.
    let lines = bytes.split(|&byte| byte == b'\n').filter(|line| !line.is_ascii());
    let (valid, all) = lines.fold((0, 0), |(valid, all), line| {
        (valid + usize::from(str::from_utf8(line).is_ok()), all + 1)
    });
    // A Japanese poll is mostly ○ and △, which no Latin encoding has a use for.
    let has_rings = sample.windows(2).any(|pair| matches!(pair, [0x81, 0x9b | 0x9d | 0xa2 | 0xfc]));
    if has_rings && in_utf8 < in_other && decode(bytes, SHIFT_JIS).is_ok() {
        return Ok(SHIFT_JIS);
    }
    if !is_latin(sample) && 3 * valid <= all && in_utf8 < 3 * in_other {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(sample, start + DETECTED_FROM >= bytes.len());
        return Ok(detector.guess(None, Utf8Detection::Deny));
    }
    // In a mixture of encodings, one name could pass for two.
    if 25 * in_utf8 >= in_other {
        let reason = "it is not UTF-8, though other parts of the file are; \
                      mend it, or name the file's encoding with --encoding";
        return Err(malformed(line, reason));
    }
    Ok(WINDOWS_1252)
}

pub(crate) fn decode(bytes: &[u8], encoding: &'static Encoding) -> Result<String> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let room =
        decoder.max_utf8_buffer_length_without_replacement(bytes.len()).unwrap_or(usize::MAX);
    let mut text = String::new();
    text.try_reserve_exact(room).map_err(|_| zmatch::Error::OutOfMemory { bytes: room })?;
    let (result, _) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
    if result != DecoderResult::InputEmpty {
        let line = line_at(text.as_bytes(), text.len());
        return Err(malformed(line, format!("it is not valid {}", encoding.name())));
    }
    if text.len() > LARGEST_TEXT {
        return Err(Error::TooLong { limit: LARGEST_TEXT as f64 });
    }
    text.shrink_to_fit();
    Ok(text)
}
