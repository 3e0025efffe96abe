/** Results are flat: the estimate `kc` is the fields `kc`, `kcError` and perhaps `kcBootstrapError`. */

export type Fields<Name extends string, Value = number | null, Error = Value> = Record<
  Name,
  Value
> &
  Record<`${Name}Error`, Error>;

export function field<Name extends string, Value>(name: Name, value: Value): Record<Name, Value> {
  return { [name]: value } as Record<Name, Value>;
}

export function fields<Name extends string, Value, Error>(
  name: Name,
  { value, error }: { value: Value; error: Error },
): Fields<Name, Value, Error> {
  const both: Record<string, Value | Error> = {};
  both[name] = value;
  both[`${name}Error`] = error;
  return both as Fields<Name, Value, Error>;
}

type Suffix = '' | 'Error' | 'BootstrapError';

/** What is missing is `null`. */
export function estimateOf<Name extends string>(
  result: { [Field in `${NoInfer<Name>}${Suffix}`]?: number | null | undefined },
  name: Name,
): Record<'value' | 'error' | 'bootstrapError', number | null> {
  const part = (suffix: Suffix): number | null => result[`${name}${suffix}`] ?? null;
  return { value: part(''), error: part('Error'), bootstrapError: part('BootstrapError') };
}
