export { distortionChart, distortionOf } from "../plates/distortion.js";
export { cutOutChart, parallaxChart } from "./parallax.js";
export { frameChart, galleryChart, matchChart } from "./pictures.js";
