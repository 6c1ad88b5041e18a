// What the algebra kernel and its callers agree on. AssemblyScript compiles this file too.

/** The kernel's `run` does one task of a job. The tasks of a job write to different places. */
export enum Job {
  Whiten,
  Fill,
  SubtractPairs,
  SubtractShared,
  Factorise,
  Pack,
  Update,
  Negate,
  Covariances,
  Times,
}

/** A workspace begins with one integer for each of these. Arrays are given by their addresses. */
export enum Field {
  /** The dense matrix, of which the lower triangle counts, and its number of rows. */
  Matrix,
  Size,
  /** Room for the inversion, for a batch a task, or for the vectors that are multiplied; and a batch's bytes. */
  Scratch,
  BatchBytes,
  /** 3 where craters are eliminated, and 6 where frames are. */
  BlockSize,
  /** The eliminated blocks that are solved, in the order of their batches. */
  Order,
  OrderCount,
  /** By eliminated block: L⁻¹, its measurements, and its entries for shared parameters. */
  Factors,
  MemberStart,
  Members,
  SharedStart,
  SharedParameter,
  SharedValues,
  /** By kept block: its place among those that are solved, or −1. */
  PlaceOf,
  PlaceCount,
  /** By frame: its first measurement. */
  FrameStart,
  FrameCount,
  /** By measurement. */
  CraterOf,
  FrameOf,
  Partials,
  U,
  V,
  Weights,
  Used,
  /** Each dense column's place in a vector of unknowns, and how that vector is laid out. */
  UnknownOf,
  Columns,
  FramesAt,
  SharedAt,
  Unknowns,
  /** Results, as in `EliminatedCovariances`. */
  Blocks,
  Cross,

  // A linearisation's workspace has these, and the measurements' fields above.
  /** By frame: as `Projector` lays out, and the variance that it adds to a measurement. */
  Projectors,
  FrameVariances,
  /** By crater: its place, how that has just moved, and whether it must be projected again. */
  PlacesKm,
  MovesKm,
  Far,
  /** By measurement. */
  ObservedX,
  ObservedY,
  Tested,
  MisfitX,
  MisfitY,
  ResidualX,
  ResidualY,
  ComputedU,
  ComputedV,
  /** As in `Group`. */
  GroupMembers,
  GroupPassed,
  GroupTested,
  GroupStatistics,
  GroupRows,
  /** A few doubles, passed either way. */
  Sums,
  Count,
}

/** Where each of a frame's constants starts, in doubles: those of its `CraterProjector`, then the Moon's disc. */
export enum Projector {
  Turn = 0,
  CentreKm = 9,
  MoonKmS = 12,
  ObserverC = 15,
  Zenith = 18,
  Slope = 21,
  DistanceKm = 27,
  ClosingKmS,
  InverseLorentz,
  RefractionA,
  RefractionB,
  MoonX,
  MoonY,
  PerRadius,
  ArcsecPerRad,
  Count,
}

export const GROUP_ROW_BYTES = 80;

/** The columns that one step of the inversion takes. */
export const SWEEP_COLUMNS = 128;
/** The eliminated blocks of a batch: one bit each in a mask. */
export const BATCH_BLOCKS = 64;
/** A batch's bytes for each kept block: a mask, a place in a list, a line, and a record for each eliminated block. */
export const INDEX_BYTES = 16;
export const LINE_BYTES = 320;
export const RECORD_BYTES = 64;
/** Beside each record, by the size of the eliminated blocks. */
export const EXTRA_BYTES_OF_CRATER = 48;
export const EXTRA_BYTES_OF_FRAME = 144;
/** And its bytes for small matrices. */
export const SMALL_BYTES = 2048;
