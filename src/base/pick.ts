/** These fields of a record, as far as it has or inherits them. */
export function pick<Result>(record: object, names: readonly string[]): Result {
  const picked: Record<string, unknown> = {};
  for (const name of names) {
    const value: unknown = Reflect.get(record, name);
    if (value !== undefined) picked[name] = value;
  }
  return picked as Result;
}
