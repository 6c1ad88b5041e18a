import { type D3ZoomEvent, least, pointer, select, zoom, zoomIdentity } from "d3";
import { setChoices } from "../kit/choices.js";
import { figure } from "../kit/frame.js";
import { derived, type Rows } from "../kit/rows.js";
import { WIDTHS_PX } from "../kit/sheet.js";
import { type MapCrater, type MapOptions, moonMap } from "../map/moon-map.js";
import { discPosition, type Screen, screenOf, type View } from "../map/view.js";

export const MOST_ZOOM = 12;
const PICK_PX = 16;
const ARROWS: Record<string, number[]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

interface ExplorerOptions extends Omit<MapOptions, "view">, Omit<View, "centre"> {
  /** The `centre` choice, which a drag sets. Without it the view closes in on the chosen crater. */
  centre: string | null;
  chosen?: string;
}

let dragging = false;

function moveTo(magnification: number, centre: number[]): void {
  const within = Math.max(1, Math.min(MOST_ZOOM, magnification));
  if (within < 1.005) return setChoices({ zoom: null, centre: null });
  setChoices({ zoom: within.toFixed(2), centre: centre.map((value) => value.toFixed(4)).join() });
}

/** The sheet is scaled to its column. */
const scaleOf = (body: HTMLElement, { width }: Screen): number => body.clientWidth / width;

function followGestures(body: HTMLElement, view: View, screen: Screen): void {
  // Binding again would drop the gesture that caused this redraw.
  if (dragging) return;
  const { width, height, centre } = screen;
  const [x0, y0, baseRadiusPx] = [width / 2, height / 2, screen.baseRadiusPx].map((px) => px * scaleOf(body, screen));
  const behaviour = zoom<HTMLElement, unknown>()
    .scaleExtent([1, MOST_ZOOM])
    .clickDistance(4)
    // A plain wheel, or one finger on the whole disc, scrolls the page.
    .filter((event) => {
      if (event.type === "wheel") return event.ctrlKey || event.metaKey;
      return event.type === "touchstart" ? view.zoom > 1 || event.touches.length > 1 : !event.button;
    })
    .wheelDelta((event) => -Math.max(-0.4, Math.min(0.4, event.deltaY * (event.deltaMode ? 0.1 : 0.02))));
  const now = zoomIdentity
    .translate(x0, y0)
    .scale(view.zoom)
    .translate(-x0 - centre[0] * baseRadiusPx, -y0 + centre[1] * baseRadiusPx);
  select(body).call(behaviour).property("__zoom", now);
  behaviour
    .on("start end", ({ type }) => (dragging = type === "start"))
    .on("zoom", ({ transform }: D3ZoomEvent<HTMLElement, unknown>) => {
      const [x, y] = transform.invert([x0, y0]);
      moveTo(transform.k, [(x - x0) / baseRadiusPx, (y0 - y) / baseRadiusPx]);
    });
}

function followKeys(body: HTMLElement, view: View, { centre }: Screen): void {
  Object.assign(body, { tabIndex: 0, role: "group", ariaLabel: "Crater map: plus and minus zoom, the arrows move" });
  body.onkeydown = (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const factor = { "+": 1.5, "=": 1.5, "-": 1 / 1.5 }[event.key];
    const step = view.zoom > 1 ? ARROWS[event.key] : undefined;
    if (!factor && !step) return;
    event.preventDefault();
    moveTo(
      view.zoom * (factor ?? 1),
      centre.map((value, axis) => value + ((step?.[axis] ?? 0) * 0.25) / view.zoom),
    );
  };
}

function followClicks(body: HTMLElement, rows: readonly MapCrater[], screen: Screen): void {
  const placeOf = (event: Event): number[] => pointer(event, body).map((px) => px / scaleOf(body, screen));
  let pressed = [0, 0];
  // Not `click`: the tip under the pointer is redrawn between press and release, and the click is then lost.
  select(body).on("pointerdown.pick", (event) => (pressed = placeOf(event)), true);
  body.onpointerup = (event) => {
    const [x, y] = placeOf(event);
    const distance = (pixel: number[] | null): number => (pixel ? Math.hypot(pixel[0] - x, pixel[1] - y) : Infinity);
    const nearest = least(rows, (row) => distance(screen.pixelOf(row)));
    if (event.button || distance(pressed) > 4 || !nearest || distance(screen.pixelOf(nearest)) > PICK_PX) return;
    // The view stays where it is.
    const zoomed = screen.projection.scale() > screen.baseRadiusPx;
    setChoices({ crater: nearest.id, centre: zoomed ? screen.centre.map((value) => value.toFixed(4)).join() : null });
  };
}

/** The crater map with zoom, panning and picking, all of which go through the address. */
export function exploreMap(
  name: string,
  catalogue: Rows<MapCrater & { status: string }>,
  options: ExplorerOptions,
): void {
  const rows = derived(
    catalogue,
    catalogue.filter(({ status }) => status === "solved"),
  );
  const typed = options.centre?.split(",").map(Number);
  const chosen = rows.find(({ id }) => id === options.chosen);
  const view: View = { ...options, centre: [0, 0] };
  if (typed?.length === 2 && typed.every(Number.isFinite)) view.centre = typed;
  else if (chosen) view.centre = discPosition(chosen, view);

  figure(name, rows, moonMap(rows, { ...options, view }), {
    nothing: "This solution has no crater to show.",
    onDrawn(body, layout) {
      const screen = screenOf(view, WIDTHS_PX[layout]);
      followGestures(body, view, screen);
      followKeys(body, view, screen);
      followClicks(body, rows, screen);
    },
  });
}
