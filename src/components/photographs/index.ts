export { distortionChart, distortionOf } from "../plates/distortion.js";
export { reasonFor, tally, unsolvedOn } from "../plates/rejected.js";
export { exploreMatches, matchNote, MOST_ZOOM } from "./matches.js";
export { cutOutChart, cutOutNote, parallaxChart } from "./parallax.js";
export { frameChart, galleryChart, galleryLinks } from "./pictures.js";
export { pictureTable } from "./table.js";
