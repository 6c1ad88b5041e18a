import type { Command } from "commander";
import { NO_SHARED_ERRORS, type SharedSigmas, USUAL_SHARED_ERRORS as USUAL } from "../simulate/options.js";
import { numberBetween } from "./values.js";

export interface SharedFlags {
  sharedErrors?: boolean;
  clockError?: number;
  siteError?: number;
  distortion?: number;
  neighbourError?: number;
  neighbourReach?: number;
  controlError?: number;
}

/** The flags that ask for errors which many measurements share. */
export function addSharedFlags(command: Command): Command {
  return command
    .option("--shared-errors", "draw each of the following at its usual size, unless that is given")
    .option("--clock-error <s>", `sigma of the clock, throughout (usual: ${USUAL.clockS})`, numberBetween(0, 86_400))
    .option("--site-error <m>", `sigma of the site on each axis (usual: ${USUAL.siteM})`, numberBetween(0, 2000))
    .option(
      "--distortion <percent>",
      `sigma of the radial stretch at the field's edge (usual: ${USUAL.distortionPercent})`,
      numberBetween(0, 2),
    )
    .option(
      "--neighbour-error <arcsec>",
      `sigma of what neighbouring craters share (usual: ${USUAL.neighbourArcsec})`,
      numberBetween(0, 30),
    )
    .option("--neighbour-reach <km>", `over which they share it (default: ${USUAL.reachKm})`, numberBetween(1, 10_000))
    .option(
      "--control-error <factor>",
      `multiplies what a control list's craters share (usual: ${USUAL.control})`,
      numberBetween(0, 100),
    );
}

export function sharedSigmasOf(flags: SharedFlags): SharedSigmas {
  const otherwise = flags.sharedErrors ? USUAL : NO_SHARED_ERRORS;
  return {
    clockS: flags.clockError ?? otherwise.clockS,
    siteM: flags.siteError ?? otherwise.siteM,
    distortionPercent: flags.distortion ?? otherwise.distortionPercent,
    neighbourArcsec: flags.neighbourError ?? otherwise.neighbourArcsec,
    reachKm: flags.neighbourReach ?? otherwise.reachKm,
    control: flags.controlError ?? otherwise.control,
  };
}
