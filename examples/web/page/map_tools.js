import { byId, inputById } from "../../../include/padi/report/page/dom.js";
import { addZoom, pixelOf } from "../../../include/padi/report/page/map_controls.js";

/** A press that moves fewer pixels than this is a click. */
const DRAG = 5;

/** Sprays, releases and infects, with the pointer or the keys. */
export class MapTools {
  /**
   * @param {import("./live_map.js").LiveMap} map
   * @param {AbortSignal} signal removes the tools again
   */
  constructor(map, signal) {
    this.map = map;
    /** @type {{pixel: Point, place: Point, dragged: boolean} | null} */
    this.press = null;
    /** @type {Point | null} the first corner of a spray from the keys */
    this.corner = null;
    const { element } = map;
    addZoom(map, signal);
    byId("zoom-aphids").addEventListener("click", () => map.zoomToAphids(), { signal });
    element.addEventListener("pointerdown", (event) => this.down(event), { signal });
    element.addEventListener("pointermove", (event) => this.move(event), { signal });
    element.addEventListener("pointerup", () => this.up(), { signal });
    element.addEventListener("pointercancel", () => this.cancel(), { signal });
    element.addEventListener("keydown", (event) => this.key(event), { signal });
    element.addEventListener("blur", () => this.cancel(), { signal });
  }

  /** @param {string} text */
  static say(text) {
    byId("probe").textContent = text;
  }

  /**
   * The plant of the field that is nearest to a place in the view.
   * @param {Point} place
   */
  nearestPlant(place) {
    const { x, y } = this.map.plantOf(place);
    return this.within({ x: Math.floor(x), y: Math.floor(y) });
  }

  /** @param {Point} plant */
  within({ x, y }) {
    const { width, height } = this.map.shape;
    return { x: Math.min(Math.max(x, 0), width - 1), y: Math.min(Math.max(y, 0), height - 1) };
  }

  /** @param {Point} place in the view */
  isOnField(place) {
    const { view, site, pen } = this.map;
    const { x0, y0, x1, y1 } = view.bounds;
    const shows = place.x >= x0 && place.x < x1 && place.y >= y0 && place.y < y1;
    return shows && site.holds(pen, this.map.plantOf(place));
  }

  /**
   * @param {Point} a
   * @param {Point} b
   */
  mark(a, b) {
    const [x1, y1] = [Math.max(a.x, b.x) + 1, Math.max(a.y, b.y) + 1];
    this.map.marked = [Math.min(a.x, b.x), Math.min(a.y, b.y), x1, y1];
  }

  async spray() {
    const area = this.map.marked;
    this.map.marked = this.corner = null;
    if (!area || !(await this.map.run.act("spray", area.join(",")))) return;
    const size = `${area[2] - area[0]} × ${area[3] - area[1]}`;
    MapTools.say(`Sprayed ${size} plants. Each aphid there has 9 chances in 10 of dying next day.`);
  }

  /**
   * @param {string} intervention "release" or "inoculate"
   * @param {Point} plant
   */
  async touch(intervention, { x, y }) {
    if (!(await this.map.run.act(intervention, `${x},${y}`))) return;
    const what = intervention === "release" ? "Released ten aphids on" : "Gave the virus to";
    MapTools.say(`${what} plant (${x}, ${y}).`);
  }

  cancel() {
    this.press = this.corner = this.map.marked = this.map.cross = null;
    this.map.draw();
  }

  /** @param {PointerEvent} event */
  down(event) {
    if (event.button !== 0 || !event.isPrimary) return;
    const pixel = pixelOf(this.map, event);
    this.corner = this.map.marked = this.map.cross = null;
    this.press = { pixel, place: this.map.view.plantAt(pixel), dragged: false };
    this.map.element.setPointerCapture(event.pointerId);
  }

  /** @param {PointerEvent} event */
  move(event) {
    if (!event.isPrimary) return;
    const { map, press } = this;
    const pixel = pixelOf(map, event);
    const place = map.view.plantAt(pixel);
    if (!press) {
      MapTools.say(this.isOnField(place) ? map.describe(this.nearestPlant(place)) : "");
      return;
    }
    press.dragged ||= Math.hypot(pixel.x - press.pixel.x, pixel.y - press.pixel.y) >= DRAG;
    if (!press.dragged) return;
    if (inputById("drag").value === "spray") {
      this.mark(this.nearestPlant(press.place), this.nearestPlant(place));
    } else {
      map.view.moveTo(map.view.x + press.place.x - place.x, map.view.y + press.place.y - place.y);
    }
    map.draw();
  }

  up() {
    const { press } = this;
    this.press = null;
    if (press?.dragged) this.spray();
    else if (press && this.isOnField(press.place))
      this.touch(inputById("click").value, this.nearestPlant(press.place));
  }

  /** @param {KeyboardEvent} event */
  key(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const { map } = this;
    const { view, sight } = map;
    const cross = map.cross ?? this.nearestPlant(view);
    /** @type {(along: number, across: number) => void} */
    const shift = (along, across) => {
      const plants = (/** @type {number} */ pixels) =>
        event.shiftKey ? 1 : Math.ceil(20 / pixels);
      const [x, y] = [cross.x + along * plants(sight.across), cross.y + across * plants(sight.up)];
      map.cross = this.within({ x, y });
      MapTools.say(map.describe(map.cross));
    };
    /** @type {Record<string, (() => unknown) | undefined>} */
    const keys = {
      arrowleft: () => shift(-1, 0),
      arrowright: () => shift(1, 0),
      arrowup: () => shift(0, 1),
      arrowdown: () => shift(0, -1),
      "+": () => view.zoomBy(2),
      "=": () => view.zoomBy(2),
      "-": () => view.zoomBy(0.5),
      0: () => view.zoomBy(0),
      r: () => this.touch("release", cross),
      i: () => this.touch("inoculate", cross),
      s: () => {
        if (this.corner) return this.spray();
        this.corner = cross;
        return MapTools.say("Move to the opposite corner, and press S again. Escape cancels.");
      },
      escape: () => (this.corner = map.marked = null),
    };
    const act = keys[event.key.toLowerCase()];
    if (!act) return;
    event.preventDefault();
    map.cross = cross;
    act();
    if (this.corner) this.mark(this.corner, map.cross);
    const { x, y } = map.placeOf({ x: map.cross.x + 0.5, y: map.cross.y + 0.5 });
    view.moveTo(x, y);
    map.draw();
  }
}
