import { least } from "d3";
import { choose, getChoice, setChoices } from "../kit/choices.js";
import { figure } from "../kit/frame.js";
import type { Rows } from "../kit/rows.js";
import { WIDTHS_PX } from "../kit/sheet.js";
import { type MapCrater, type MapOptions, moonMap } from "../map/moon-map.js";
import { regionUnder } from "../map/region.js";
import { discPosition, type Screen, screenOf, type View } from "../map/view.js";
import { followGestures, type Gestures } from "./gestures.js";

export const MOST_ZOOM = 12;
const PICK_PX = 16;
const ARROWS: Record<string, number[]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

interface ExplorerOptions extends Omit<MapOptions, "view">, Omit<View, "centre"> {
  /** The `centre` choice, which a drag sets. Without it the view closes in on `sought`. */
  centre: number[] | null;
  /** The id of the crater that the reader asked for. */
  sought?: string;
  /** Whether any drag chooses a region. */
  choosing: boolean;
}

const textOf = (centre: readonly number[]): string => centre.map((value) => value.toFixed(4)).join();
const zoomWithin = (zoom: number): number => Math.max(1, Math.min(MOST_ZOOM, zoom));

function moveTo(zoom: number, centre: readonly number[] | null): void {
  if (zoom < 1.005) return setChoices({ zoom: null, centre: null });
  setChoices({ zoom: zoomWithin(zoom).toFixed(2), centre: centre && textOf(centre) });
}

/** Brings what `screen` shows at `from` to `to`, magnified. */
function carry(screen: Screen, from: number[], to: number[], factor: number): void {
  const { width, height, baseRadiusPx, centre, projection } = screen;
  const zoom = zoomWithin((factor * projection.scale()) / baseRadiusPx);
  const offsetOf = ([x, y]: number[], radiusPx: number): number[] => [
    (x - width / 2) / radiusPx,
    (height / 2 - y) / radiusPx,
  ];
  const [before, after] = [offsetOf(from, projection.scale()), offsetOf(to, zoom * baseRadiusPx)];
  moveTo(
    zoom,
    centre.map((value, axis) => value + before[axis] - after[axis]),
  );
}

function followKeys(body: HTMLElement, { zoom }: View, screen: Screen, sought?: MapCrater): void {
  Object.assign(body, { tabIndex: 0, role: "group", ariaLabel: "Crater map: plus and minus zoom, the arrows move" });
  body.onkeydown = (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const factor = { "+": 1.5, "=": 1.5, "-": 1 / 1.5 }[event.key];
    const step = zoom > 1 ? ARROWS[event.key] : undefined;
    if (!factor && !step) return;
    event.preventDefault();
    const middle = [screen.width / 2, screen.height / 2];
    const pivot = (sought && screen.pixelOf(sought)) ?? middle;
    if (step)
      moveTo(
        zoom,
        [0, 1].map((axis) => screen.centre[axis] + (0.25 * step[axis]) / zoom),
      );
    else if (getChoice("centre")) carry(screen, pivot, pivot, factor ?? 1);
    else moveTo(zoom * (factor ?? 1), null);
  };
}

function gesturesOn(screen: Screen, rows: readonly MapCrater[], { zoom, choosing }: ExplorerOptions): Gestures {
  return {
    width: screen.width,
    // The whole disc cannot be moved, so there a mouse needs no telling.
    drawsBox: ({ pointerType, shiftKey }) => choosing || shiftKey || (pointerType === "mouse" && zoom === 1),
    grab: () => (from, to, factor) => carry(screen, from, to, factor),
    box(from, to) {
      const region = regionUnder(screen, from, to);
      if (region) choose({ lon: region.lon.join(), lat: region.lat.join() });
    },
    tap([x, y]) {
      const distance = (pixel: number[] | null): number => (pixel ? Math.hypot(pixel[0] - x, pixel[1] - y) : Infinity);
      const nearest = least(rows, (row) => distance(screen.pixelOf(row)));
      if (!nearest || distance(screen.pixelOf(nearest)) > PICK_PX) return;
      // The view stays where it is.
      choose({ crater: nearest.id, centre: zoom > 1 ? textOf(screen.centre) : null });
    },
  };
}

/** The crater map with zoom, panning, picking and the choice of a region, all of which go through the address. */
export function exploreMap(name: string, rows: Rows<MapCrater>, options: ExplorerOptions): void {
  const sought = rows.find(({ id }) => id === options.sought);
  const view: View = { ...options, centre: [0, 0] };
  view.centre = options.centre ?? (sought ? discPosition(sought, view) : view.centre);

  figure(name, rows, moonMap(rows, { ...options, view }), {
    nothing: "This solution has no crater to show.",
    onDrawn(body, layout) {
      const screen = screenOf(view, WIDTHS_PX[layout]);
      body.classList.add("explorer");
      body.classList.toggle("held", options.choosing || view.zoom > 1);
      body.classList.toggle("choosing", options.choosing);
      followGestures(body, gesturesOn(screen, rows, options));
      followKeys(body, view, screen, sought);
    },
  });
}
