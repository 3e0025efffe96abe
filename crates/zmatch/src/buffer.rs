//! Allocation that fails with an error, where `Vec`'s own methods would end the process.
//! Every buffer whose size depends on the input goes through here.

use crate::{Error, Result};

fn out_of_memory<T>(len: usize) -> Error {
    Error::OutOfMemory { bytes: len.saturating_mul(size_of::<T>()) }
}

/// Empties `buffer` and makes room for `len` items.
pub fn make_room<T>(buffer: &mut Vec<T>, len: usize) -> Result<()> {
    buffer.clear();
    if buffer.capacity() < len {
        // Free first, so that the old and the new block never add up. The margin spares the
        // next, slightly larger sample a new block.
        *buffer = Vec::new();
        buffer
            .try_reserve_exact(len.saturating_add(len / 64))
            .map_err(|_| out_of_memory::<T>(len))?;
        #[cfg(target_os = "linux")]
        ask_for_huge_pages(buffer);
    }
    Ok(())
}

/// A fresh buffer otherwise takes a page fault for every 4 KB, and its scattered reads miss the TLB.
#[cfg(target_os = "linux")]
#[allow(unsafe_code, reason = "docs/performance.md has the gain")]
fn ask_for_huge_pages<T>(buffer: &mut Vec<T>) {
    const HUGE_PAGE: usize = 2 << 20;
    let room = buffer.spare_capacity_mut();
    let (bytes, start) = (size_of_val(room), room.as_mut_ptr().cast::<u8>());
    let before = start.addr().wrapping_neg() % HUGE_PAGE;
    let length = bytes.saturating_sub(before) / HUGE_PAGE * HUGE_PAGE;
    if length > 0 {
        // SAFETY: The range lies within the buffer, and this advice changes neither its content nor
        // its validity. A kernel without huge pages returns an error, which does no harm.
        unsafe { libc::madvise(start.wrapping_add(before).cast(), length, libc::MADV_HUGEPAGE) };
    }
}

/// Makes `buffer` hold `len` copies of `value`.
pub fn refill<T: Clone>(buffer: &mut Vec<T>, len: usize, value: T) -> Result<()> {
    make_room(buffer, len)?;
    buffer.resize(len, value);
    Ok(())
}

/// A new buffer of `len` copies of `value`.
pub fn filled<T: Clone>(len: usize, value: T) -> Result<Vec<T>> {
    let mut buffer = Vec::new();
    refill(&mut buffer, len, value)?;
    Ok(buffer)
}

pub fn copied<T: Clone>(values: &[T]) -> Result<Vec<T>> {
    let mut buffer = Vec::new();
    make_room(&mut buffer, values.len())?;
    buffer.extend_from_slice(values);
    Ok(buffer)
}

pub fn collected<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
    let mut buffer = Vec::new();
    make_room(&mut buffer, items.len())?;
    buffer.extend(items);
    Ok(buffer)
}

/// Fills `buffer` up to `len` items with `value`. It grows by an eighth, where `Vec` would double.
#[inline]
pub fn lengthen<T: Clone>(buffer: &mut Vec<T>, len: usize, value: T) -> Result<()> {
    if buffer.capacity() < len {
        reserve(buffer, len.saturating_add(len / 8) - buffer.len())?;
    }
    buffer.resize(len, value);
    Ok(())
}

/// Makes room for `more` items beside those that `buffer` holds.
pub fn reserve<T>(buffer: &mut Vec<T>, more: usize) -> Result<()> {
    buffer
        .try_reserve_exact(more)
        .map_err(|_| out_of_memory::<T>(buffer.len().saturating_add(more)))
}

/// Lets `buffer` grow to `len` items without allocating. Its room doubles, as in a push.
#[inline]
pub fn allow<T>(buffer: &mut Vec<T>, len: usize) -> Result<()> {
    buffer.try_reserve(len.saturating_sub(buffer.len())).map_err(|_| out_of_memory::<T>(len))
}

/// Appends to a buffer whose final size is unknown.
#[inline]
pub fn push<T>(buffer: &mut Vec<T>, value: T) -> Result<()> {
    buffer.try_reserve(1).map_err(|_| out_of_memory::<T>(2 * buffer.len()))?;
    buffer.push(value);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_impossible_size_is_an_error() {
        let len = 1 << 58;
        assert_eq!(filled(len, 0u64), Err(Error::OutOfMemory { bytes: 8 * len }));
    }
}
