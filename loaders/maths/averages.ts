export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

export function median(values: ArrayLike<number>): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** 0, 1, …, count − 1 */
export function indices(count: number): number[] {
  return Array.from({ length: count }, (_, i) => i);
}

/** The indices of the items, gathered under whatever `keyOf` gives; those without a key are left out. */
export function indicesBy<Item, Key>(
  items: readonly Item[],
  keyOf: (item: Item, index: number) => Key | undefined,
): Map<Key, number[]> {
  const groups = new Map<Key, number[]>();
  items.forEach((item, index) => {
    const key = keyOf(item, index);
    if (key === undefined) return;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(index);
  });
  return groups;
}
