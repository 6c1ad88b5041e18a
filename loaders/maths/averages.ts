export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

export const rms = (values: readonly number[]): number => Math.sqrt(mean(values.map((value) => value * value)));

/** Hoare's selection: puts the value of this rank at its place, with none larger before it and none smaller after. */
function select(values: Float64Array, rank: number): void {
  for (let [low, high] = [0, values.length - 1]; low < high;) {
    const pivot = values[rank];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (pivot < values[j]) j--;
      if (i > j) break;
      const held = values[i];
      values[i++] = values[j];
      values[j--] = held;
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
}

/** Sorting is as quick for so few. */
const FEW = 64;

export function median(values: ArrayLike<number>): number {
  const copy = new Float64Array(values);
  const [lower, upper] = [(copy.length - 1) >> 1, copy.length >> 1];
  // Sorting puts NaN last, where selection would leave it anywhere.
  if (copy.length <= FEW || copy.includes(NaN)) {
    copy.sort();
    return (copy[lower] + copy[upper]) / 2;
  }
  select(copy, lower);
  if (upper > lower) select(copy.subarray(upper), 0);
  return (copy[lower] + copy[upper]) / 2;
}

/** 0, 1, …, count − 1 */
export function indices(count: number): number[] {
  const result: number[] = [];
  for (let i = 0; i < count; i++) result.push(i);
  return result;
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
