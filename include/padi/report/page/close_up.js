import { inputById, svg } from "./dom.js";
import { SOIL, paintGaps } from "./layers.js";
import { View } from "./view.js";

/** Plants along the close-up's side. */
const CLOSE_UP_SIDE = 24;

/** An inset with the single plants of the largest patch, for a field too large to show them. */
export class CloseUp {
  /**
   * @param {import("./field.js").Field} field
   * @param {import("./layers.js").Layer} layer
   */
  constructor(field, layer) {
    const { width, height, plants, block } = field.data;
    this.field = field;
    this.layer = layer;
    this.box = inputById("close-up");
    const needed = block > 2 && Math.min(width, height) > CLOSE_UP_SIDE;
    this.patch = needed ? field.patches(plants.length - 1).at(0) : undefined;
    this.box.closest("label")?.toggleAttribute("hidden", !this.patch);
    this.box.checked = field.data.outline.length + field.data.zones.length === 0; // it would hide them
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {View} whole
   * @param {number} index the day
   * @param {Element} overlay takes its frame and caption
   * @param {(plant: {x: number, y: number}) => {x: number, y: number}} placeOf in the whole view
   */
  draw(pen, whole, index, overlay, placeOf) {
    const { box } = whole;
    const size = CLOSE_UP_SIDE * Math.floor(Math.min(box.width, box.height) / 2.8 / CLOSE_UP_SIDE);
    if (!this.patch || !this.box.checked || whole.zoom > 1 || size < 3 * CLOSE_UP_SIDE) return;

    // It goes in a corner away from its patch, and from the scale in the south-west.
    const place = placeOf(this.patch);
    const [x, y] = [whole.pixelX(place.x), whole.pixelY(place.y)];
    const left = Math.round(box.left + box.width - size - 10);
    const covers = x > left - 20 && y < box.top + size + 50;
    const top = Math.round(covers ? box.top + box.height - size - 30 : box.top + 10);
    const view = new View(this.field.data);
    view.room = { left, top, width: size, height: size };
    view.zoom = size / CLOSE_UP_SIDE / view.fitted.across;
    view.moveTo(Math.round(this.patch.x), Math.round(this.patch.y));

    const [x0, y0] = [Math.round(view.bounds.x0), Math.round(view.bounds.y0)];
    const grid = { columns: CLOSE_UP_SIDE, rows: CLOSE_UP_SIDE, x0, y0, across: 1, up: 1 };
    pen.fillStyle = "#fff";
    pen.fillRect(left, top, size, size + 20);
    pen.fillStyle = SOIL;
    pen.fillRect(left, top, size, size);
    this.layer.paint(pen, view, this.field.countPlants(grid, index), 1);
    paintGaps(pen, view);

    const toX = Math.min(Math.max(x, left), left + size);
    const toY = Math.min(Math.max(y, top), top + size + 20);
    const d = `M${x - 4},${y - 4}H${x + 4}V${y + 4}H${x - 4}zM${x},${y}L${toX},${toY}`;
    const frame = `M${left},${top}H${left + size}V${top + size + 20}H${left}z`;
    const caption = { x: left + size / 2, y: top + size + 14, "text-anchor": "middle" };
    overlay.append(
      svg("path", { class: "leader", d: d + frame }),
      svg("text", caption, `${CLOSE_UP_SIDE} × ${CLOSE_UP_SIDE} plants`),
    );
  }
}
