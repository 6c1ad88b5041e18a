import { readCampaign } from "../../loaders/campaign/read.js";
import { RAD_PER_DEG } from "../../loaders/maths/units.js";
import { angleBetweenRad } from "../../loaders/maths/vector.js";
import { roughGeometry } from "../../loaders/measure/add/equipment.js";
import { pointOfCrater } from "../../loaders/measure/gazetteer.js";
import { scatterAboutCubic } from "../../loaders/measure/scatter.js";
import type { Row } from "./measured.js";

/** Count and scatter about a cubic, of the craters 3 to 40 km across and within 72.5° of the disc's centre. */
export function scatterOfFirst(folder: string, rows: readonly Row[]): { count: number; scatterPx: number } {
  const campaign = readCampaign(folder);
  const geometry = roughGeometry(campaign, campaign.exposures[0]);
  const byId = new Map(campaign.craters.map((crater) => [crater.id, crater]));
  const points = rows.flatMap(({ id, x_px, y_px }) => {
    const crater = byId.get(id);
    if (!crater?.diameterKm || crater.diameterKm < 3 || crater.diameterKm > 40) return [];
    const pointKm = pointOfCrater(crater);
    const central = angleBetweenRad(pointKm, geometry.scene.axes[2]) < 72.5 * RAD_PER_DEG;
    return central ? { pointKm, pixel: [Number(x_px), Number(y_px)] as const } : [];
  });
  return scatterAboutCubic(geometry, points);
}
