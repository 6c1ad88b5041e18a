import { readStarList } from "./read.js";
import { StarChart } from "../../sky/star-chart.js";
import { referencePath } from "../../reference/paths.js";

let chart: StarChart | undefined;

/** The zodiac's stars to ninth magnitude. */
export function shippedStars(): StarChart {
  const system = { frame: "ICRS", epochYear: 2000, sigmaMas: 0 } as const;
  return (chart ??= new StarChart(readStarList(referencePath("zodiac-stars.csv"), system).stars));
}
