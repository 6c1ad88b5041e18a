import { inputError } from "../problems.js";
import type { Surface } from "../surface/draw.js";
import { inEarthshine, type Scene } from "../surface/scene.js";
import type { Image } from "./image/image.js";
import type { Registration } from "./register/register.js";
import type { GeometryAt, Geometry } from "./geometry.js";
import type { PictureSource } from "./sources/source.js";

/** A picture, with what is needed to draw its Moon at any moment. */
export interface Observation {
  source: PictureSource;
  picture: Image;
  geometryAt: GeometryAt;
  surface: Surface;
}

/** The Moon found in a picture, as drawn for a moment near enough to the true one. */
export interface Located extends Registration {
  geometry: Geometry;
  /** Where the night side is what the picture shows. */
  earthlit: boolean;
}

export const litScene = ({ scene }: Geometry, earthlit: boolean): Scene => (earthlit ? inEarthshine(scene) : scene);

export function refusal({ source }: Pick<Observation, "source">, topic: `picture-${string}`, message: string): Error {
  return inputError(topic, message, { file: source.name });
}
