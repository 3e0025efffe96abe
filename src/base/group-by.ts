/** The groups are in the order of their first items. */
export function groupsByKey<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

export function groupBy<T, Key>(items: readonly T[], keyOf: (item: T) => Key): T[][] {
  return [...groupsByKey(items, keyOf).values()];
}
