//! Results as typed arrays that JavaScript allocates, and owns.

use napi::bindgen_prelude::{FromNapiValue, Function, Unknown};
use napi_derive::napi;

use crate::error::{Result, invalid, of_core};

/// A typed array for [`fill`]: in WebAssembly, no other write reaches JavaScript. The macro takes a
/// literal `&mut` argument for an instance of a class.
pub type Out<'a, T> = &'a mut [T];

pub(crate) fn fill<T: Copy, U>(
    array: Out<U>,
    values: &[T],
    convert: impl Fn(T) -> U,
) -> Result<()> {
    if array.len() != values.len() {
        return Err(invalid(format!(
            "an array has {} places for {} values",
            array.len(),
            values.len()
        )));
    }
    array.iter_mut().zip(values).for_each(|(place, &value)| *place = convert(value));
    crate::host::written(array);
    Ok(())
}

/// Gives one new array twice: as a value to return, and as a slice to fill.
type Allocate<'a, T> = Function<'a, f64, (Unknown<'a>, Out<'a, T>)>;

/// For results whose length the caller cannot know. If Node-API allocated them, a lack of memory
/// would end the process.
#[napi(object, object_to_js = false)]
pub struct Allocator<'a> {
    #[napi(ts_type = "(length: number) => [Uint32Array, Uint32Array]")]
    pub words: Allocate<'a, u32>,
    #[napi(ts_type = "(length: number) => [Uint8Array, Uint8Array]")]
    pub bytes: Allocate<'a, u8>,
    #[napi(ts_type = "(length: number) => [Float64Array, Float64Array]")]
    pub doubles: Allocate<'a, f64>,
}

pub(crate) fn copy_out<'a, T: Copy>(allocate: &Allocate<'a, T>, values: &[T]) -> Result<Unknown<'a>>
where
    Out<'a, T>: FromNapiValue,
{
    let refused = |_| of_core(zmatch::Error::OutOfMemory { bytes: size_of_val(values) });
    let (array, places) = allocate.call(values.len() as f64).map_err(refused)?;
    fill(places, values, |value| value)?;
    Ok(array)
}
