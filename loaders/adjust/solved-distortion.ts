import type { Adjusted } from "./adjust.js";
import { blockPart } from "./adjustment.js";

/** Takes what the joint solution found of a frame's lens out of its `members`' standard coordinates. What the stars found is out already. */
export function removeDistortion(
  { adjustment, distortions, joint }: Adjusted,
  frame: number,
  members: Int32Array,
  xArcsec: Float32Array,
  yArcsec: Float32Array,
): void {
  const block = distortions.find(({ shiftsMm }) => shiftsMm.has(frame));
  if (!block) return;
  const [partials, values] = [block.onMeasurements?.get(frame), blockPart(adjustment, joint.estimate, block)];
  members.forEach((m, i) => {
    let [x, y] = [0, 0];
    partials?.(m, (parameter, byX, byY) => {
      x += byX * values[parameter];
      y += byY * values[parameter];
    });
    xArcsec[i] -= x;
    yArcsec[i] -= y;
  });
}
