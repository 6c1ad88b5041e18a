/** Stirling's series, after stepping up to where it is good to 10⁻¹². */
function logGamma(x: number): number {
  if (x < 15) return logGamma(x + 1) - Math.log(x);
  return (
    (x - 0.5) * Math.log(x) - x + 0.5 * Math.log(2 * Math.PI) + 1 / (12 * x) - 1 / (360 * x ** 3) + 1 / (1260 * x ** 5)
  );
}

/** The chance that χ² on `freedom` degrees is `value` or more. */
export function chiSquareTail(value: number, freedom: number): number {
  const [a, x] = [freedom / 2, value / 2];
  if (x <= 0) return 1;
  const front = Math.exp(a * Math.log(x) - x - logGamma(a));
  // Both expansions of the incomplete gamma function (DLMF 8.7.1, 8.9.2) need about √a terms near x = a.
  const terms = Math.ceil(100 + 10 * Math.sqrt(a));
  let sum = 0;
  if (x < a + 1) {
    for (let n = terms; n >= 1; n--) sum = (x / (a + n)) * (1 + sum);
    return 1 - (front * (1 + sum)) / a;
  }
  for (let n = terms; n >= 1; n--) sum = (n * (a - n)) / (x + 2 * n + 1 - a + sum);
  return front / (x + 1 - a + sum);
}

/** The χ² that is exceeded with the given chance. */
export function chiSquareCritical(chance: number, freedom: number): number {
  let [low, high] = [0, 10 * freedom + 1500];
  for (let round = 0; round < 50; round++) {
    const middle = (low + high) / 2;
    if (chiSquareTail(middle, freedom) > chance) low = middle;
    else high = middle;
  }
  return high;
}
