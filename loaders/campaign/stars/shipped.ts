import { shippedStarList } from "../../reference/shipped-stars.js";
import { StarChart } from "../../sky/star-chart.js";

let chart: StarChart | undefined;

export const shippedStars = (): StarChart => (chart ??= new StarChart(shippedStarList()));
