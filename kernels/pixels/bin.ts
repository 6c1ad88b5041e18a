/**
 * The means of squares of `bin` pixels along a band of that many rows, each `stride` long, summed in doubles. `sums` is
 * room for a double a column. Returns how many are NaN.
 */
export function binBand(band: usize, stride: i32, bin: i32, sums: usize, to: usize, count: i32): i32 {
  for (let column = 0; column < count * bin; column += 2) {
    let sum = f64x2(0, 0);
    for (let row = 0, from = band + 4 * column; row < bin; row++, from += 4 * stride)
      sum = f64x2.add(sum, f64x2.promote_low_f32x4(v128.load64_zero(from)));
    v128.store(sums + 8 * column, sum);
  }
  const share = 1 / f64(bin * bin);
  let blanks = 0;
  for (let i = 0; i < count; i++) {
    let sum: f64 = 0;
    for (let k = 0; k < bin; k++, sums += 8) sum += load<f64>(sums);
    store<f32>(to + 4 * i, f32(sum * share));
    blanks += i32(sum !== sum);
  }
  return blanks;
}
