import { screenAxes, type View } from "./view.js";

export interface Errors {
  sigma_xi_m: number;
  sigma_eta_m: number;
  sigma_zeta_m: number;
  corr_xi_eta: number;
  corr_xi_zeta: number;
  corr_eta_zeta: number;
}

export interface Ellipse {
  majorM: number;
  minorM: number;
  /** Of the major axis, anticlockwise from the right. */
  angleRad: number;
}

/** The outline of a crater's 1σ error ellipsoid as the view sees it. */
export function ellipseOf(errors: Errors, view: View): Ellipse {
  const sigmas = [errors.sigma_xi_m, errors.sigma_eta_m, errors.sigma_zeta_m];
  const [right, up] = screenAxes(view).map((axis) => axis.map((component, i) => component * sigmas[i]));
  const covariance = (a: number[], b: number[]): number =>
    a[0] * b[0] +
    a[1] * b[1] +
    a[2] * b[2] +
    errors.corr_xi_eta * (a[0] * b[1] + a[1] * b[0]) +
    errors.corr_xi_zeta * (a[0] * b[2] + a[2] * b[0]) +
    errors.corr_eta_zeta * (a[1] * b[2] + a[2] * b[1]);
  const [xx, xy, yy] = [covariance(right, right), covariance(right, up), covariance(up, up)];
  const [mean, half] = [(xx + yy) / 2, Math.hypot((xx - yy) / 2, xy)];
  return {
    majorM: Math.sqrt(mean + half),
    minorM: Math.sqrt(Math.max(0, mean - half)),
    angleRad: Math.atan2(2 * xy, xx - yy) / 2,
  };
}

/** SVG path data, in which y runs downwards. */
export function ellipsePath([x, y]: readonly number[], { majorM, minorM, angleRad }: Ellipse, pxPerM: number): string {
  const [major, minor] = [majorM * pxPerM, minorM * pxPerM];
  const [dx, dy] = [major * Math.cos(angleRad), -major * Math.sin(angleRad)];
  const arc = `a${major.toFixed(2)},${minor.toFixed(2)} ${((-angleRad * 180) / Math.PI).toFixed(1)} 0 0 `;
  const step = (sign: number): string => `${(2 * sign * dx).toFixed(2)},${(2 * sign * dy).toFixed(2)}`;
  return `M${(x - dx).toFixed(2)},${(y - dy).toFixed(2)}${arc}${step(1)}${arc}${step(-1)}`;
}
