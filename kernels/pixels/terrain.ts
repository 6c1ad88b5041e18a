/**
 * Turns a row of heights into the next, from its differences as loaders/reference/terrain-codec.ts lays them out.
 * Returns where the next large difference is.
 */
export function nextHeights(heights: usize, small: usize, large: usize, columns: i32, escape: i32): usize {
  for (let column = 0, rise = 0; column < columns; column++) {
    let difference = i32(load<i8>(small + column));
    if (difference === escape) {
      difference = load<i16>(large);
      large += 2;
    }
    rise += difference;
    store<i16>(heights + 2 * column, load<i16>(heights + 2 * column) + rise);
  }
  return large;
}
