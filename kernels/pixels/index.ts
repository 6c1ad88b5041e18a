// The loops over pixels, in AssemblyScript.
export { binBand } from "./bin";
export { binWeighted, blur, raise, relate, spreadMeans } from "./filters";
export { sweepHorizon } from "./horizon";
export { albedoRow, finishPixels, lightRow, setHorizons, splatRow } from "./paint";
export { appraisePatch, cutPatch, movePatch, openPatches, scoreOffsets } from "./patch";
export { nextHeights } from "./terrain";
export { keepLitDisc, warp } from "./warp";
