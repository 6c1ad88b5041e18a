/** The chance that Student's t lies within ±t, for an odd number of degrees of freedom (Abramowitz and Stegun 26.7.3). */
export function withinStudentT(t: number, oddDegrees: number): number {
  const angle = Math.atan(Math.abs(t) / Math.sqrt(oddDegrees));
  let [term, sum] = [Math.cos(angle), 0];
  for (let power = 1; power <= oddDegrees - 2; power += 2) {
    sum += term;
    term *= (Math.cos(angle) ** 2 * (power + 1)) / (power + 2);
  }
  return (2 / Math.PI) * (angle + Math.sin(angle) * sum);
}
