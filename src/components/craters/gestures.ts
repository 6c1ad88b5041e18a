// Pointer events, captured by the element that stays. Touch events go to the picture that was first touched, and so end
// when it is redrawn.
import { mean, pointer } from "d3";
import { html } from "../kit/dom.js";

/** Places are in the pixels of the drawing. */
export interface Gestures {
  /** The drawing's width, which is scaled to its column. */
  width: number;
  /** Whether a drag that begins with this event draws a box. Otherwise it moves the map. */
  drawsBox(event: PointerEvent): boolean;
  tap(at: number[]): void;
  box(from: number[], to: number[]): void;
  /** Begins a move. What it returns brings the place that was at `from` to `to`, magnified. */
  grab(): (from: number[], to: number[], factor: number) => void;
}

/** How far a press may wander and still be a tap. */
const SLACK_PX = { mouse: 4, touch: 8 };
const current = new WeakMap<HTMLElement, Gestures>();

const middleOf = (places: number[][]): number[] => [0, 1].map((axis) => mean(places, (place) => place[axis]) ?? 0);
const distance = (a: number[], b: number[] = a): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

function listen(body: HTMLElement, gestures: () => Gestures): void {
  const band = html`<div class="band"></div>`;
  const pointers = new Map<number, number[]>();
  let [start, kind, isDrag] = [[] as number[][], "move" as "box" | "move" | "none", false];
  let move: ReturnType<Gestures["grab"]>;
  const scale = (): number => body.clientWidth / gestures().width;
  const placeOf = (event: Event): number[] => pointer(event, body).map((px) => px / scale());

  function begin(as: typeof kind): void {
    [start, kind, move] = [[...pointers.values()], as, gestures().grab()];
    band.remove();
  }
  function showBand(from: number[], to: number[]): void {
    const [left, top] = [0, 1].map((axis) => `${scale() * Math.min(from[axis], to[axis])}px`);
    const [width, height] = [0, 1].map((axis) => `${scale() * Math.abs(from[axis] - to[axis])}px`);
    Object.assign(band.style, { left, top, width, height });
    body.append(band);
  }
  function press(event: PointerEvent): void {
    if (event.button) return;
    // Plot would pin its tip.
    event.stopPropagation();
    body.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, placeOf(event));
    isDrag = pointers.size > 1;
    begin(!isDrag && gestures().drawsBox(event) ? "box" : "move");
  }
  function release(event: PointerEvent): void {
    if (!pointers.delete(event.pointerId)) return;
    if (event.type === "pointerup" && !isDrag) gestures().tap(start[0]);
    else if (event.type === "pointerup" && kind === "box") gestures().box(start[0], placeOf(event));
    // The last finger of a pinch neither moves the map nor draws on it.
    begin("none");
  }

  body.addEventListener("pointerdown", press, { capture: true });
  body.onpointerup = body.onpointercancel = release;
  body.onpointermove = (event) => {
    if (!pointers.has(event.pointerId)) return;
    const now = [...pointers.set(event.pointerId, placeOf(event)).values()];
    isDrag ||= scale() * distance(start[0], now[0]) > SLACK_PX[event.pointerType === "mouse" ? "mouse" : "touch"];
    if (isDrag && kind === "box") showBand(start[0], now[0]);
    if (!isDrag || kind !== "move") return;
    move(middleOf(start), middleOf(now), distance(now[0], now[1]) / distance(start[0], start[1]) || 1);
  };
  const zoomAt = (event: Event, factor: number): void => gestures().grab()(placeOf(event), placeOf(event), factor);
  body.ondblclick = (event) => zoomAt(event, event.shiftKey ? 0.5 : 2);
  body.onwheel = (event) => {
    // A plain wheel scrolls the page.
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoomAt(event, 2 ** -Math.max(-0.4, Math.min(0.4, event.deltaY * (event.deltaMode ? 0.1 : 0.02))));
  };
}

/** Call it after each drawing. A gesture that is under way goes on. */
export function followGestures(body: HTMLElement, gestures: Gestures): void {
  if (!current.has(body)) listen(body, () => current.get(body) ?? gestures);
  current.set(body, gestures);
}
