/** To the second figure of `sigma`, with its sign. */
export function signed(value: number, sigma: number): string {
  return `${value < 0 ? "-" : "+"}${rounded(Math.abs(value), sigma)}`;
}

export function rounded(value: number, sigma = value): string {
  const decimals = sigma > 0 ? 1 - Math.floor(Math.log10(sigma)) : 1;
  return decimals > 0
    ? value.toFixed(Math.min(8, decimals))
    : String(Math.round(value * 10 ** decimals) * 10 ** -decimals);
}

/** `+3.20 km (± 0.15)` */
export const measure = (estimate: number, sigma: number, unit: string): string =>
  `${signed(estimate, sigma)} ${unit} (± ${rounded(sigma)})`;
