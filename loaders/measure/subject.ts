import { inputError } from "../problems.js";
import type { Albedo } from "../reference/albedo.js";
import { inEarthshine, type Scene } from "../surface/scene.js";
import type { Plane } from "./image/plane.js";
import type { Registration } from "./register/register.js";
import type { Sighter, Sighting } from "./sighting.js";
import type { PictureSource } from "./sources/source.js";

/** A picture, with what is needed to draw its Moon at any moment. */
export interface Subject {
  source: PictureSource;
  picture: Plane;
  sighter: Sighter;
  albedo: Albedo;
}

/** The Moon found in a picture, as drawn for a moment near enough to the true one. */
export interface Located extends Registration {
  sighting: Sighting;
  /** Where the night side is what the picture shows. */
  earthlit: boolean;
}

export const litScene = ({ scene }: Sighting, earthlit: boolean): Scene => (earthlit ? inEarthshine(scene) : scene);

export function refusal({ source }: Subject, topic: `picture-${string}`, message: string): Error {
  return inputError(topic, message, { file: source.name });
}
