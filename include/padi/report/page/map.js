import { CloseUp } from "./close_up.js";
import { byId, inputById, onResize, penOf } from "./dom.js";
import { Field } from "./field.js";
import { Layer, paintGaps } from "./layers.js";
import { Plot } from "./plot.js";
import { Scale, readable, roundUp } from "./scale.js";
import { Site } from "./site.js";
import { TurnedView } from "./turned_view.js";
import { View } from "./view.js";

/** @typedef {import("./player.js").Player} Player */

/** Draws the field on the player's day. */
export class FieldMap {
  /**
   * @param {FieldData} data
   * @param {Player} player
   */
  constructor(data, player) {
    this.field = new Field(data, player.calendar);
    this.site = new Site(data);
    this.turned = data.rowBearing === 90 ? null : new TurnedView(data, this.site.corners);
    /** What the reader moves and zooms, with north up. */
    this.view = this.turned?.frame ?? new View(data);
    /** The same along the rows. */
    this.sight = this.turned ?? this.view;
    byId("zones").append(...this.site.legend());
    this.player = player;
    this.element = byId("map");
    this.canvas = /** @type {HTMLCanvasElement} */ (byId("canvas"));
    this.pen = penOf(this.canvas);
    const draw = () => this.draw();
    this.infected = new Layer("infected", draw);
    this.healthy = new Layer("healthy", draw);
    this.carriers = new Layer("carriers", draw);
    this.closeUp = new CloseUp(this.field, this.infected);
    byId("close-up").addEventListener("change", draw);
    byId("layers").append(this.infected.legend, this.healthy.legend, this.carriers.legend);
    this.shapePanel();
    byId("field").hidden = false;
    player.follow(draw);
    onResize(this.element, draw);
  }

  /** Starts in the true shape, unless that is a mere line, and gives the panel a shape to match. */
  shapePanel() {
    const { width, height, plantSpacing, rowSpacing } = this.view.field;
    const aspect = (width * plantSpacing) / (height * rowSpacing);
    this.view.trueShape = inputById("true-shape").checked = aspect > 1 / 30 && aspect < 30;
    inputById("true-shape").closest("label")?.toggleAttribute("hidden", !!this.turned);
    this.view.trueShape ||= !!this.turned;
    this.element.style.setProperty("--aspect", String(aspect));
    byId("figures").classList.toggle("wide-field", aspect > 1.7);
    byId("figures").classList.toggle("tall-field", aspect < 0.6);
  }

  /** @param {{x: number, y: number}} plant */
  placeOf(plant) {
    return this.turned?.inFrame(plant) ?? plant;
  }

  /** @param {{x: number, y: number}} place in the view */
  plantOf(place) {
    return this.turned?.plantOf(place) ?? place;
  }

  draw() {
    const { view, pen, canvas } = this;
    const { clientWidth: width, clientHeight: height } = this.element;
    const margin = view.field.height * view.field.rowSpacing < 1000 ? 62 : 84;
    view.room = { left: margin, top: 8, width: width - margin - 8, height: height - 50 };
    view.zoomBy(1);
    canvas.width = Math.round(width * devicePixelRatio);
    canvas.height = Math.round(height * devicePixelRatio);
    pen.scale(devicePixelRatio, devicePixelRatio);
    const { box } = view;
    pen.rect(box.left, box.top, box.width, box.height);
    pen.clip();
    pen.save();
    this.turned?.turn(pen);
    this.site.paintSoil(pen, this.sight);

    this.drawAphids("healthy");
    const frame = this.drawPlants();
    paintGaps(pen, this.sight);
    this.drawAphids("carriers");
    const { bounded, zones } = this.site;
    if (bounded || this.turned || zones.length > 0) this.site.paintOver(pen, this.sight);
    if (!this.field.hasEveryPlant) {
      Object.assign(pen, { strokeStyle: "#fff", lineWidth: 4 });
      pen.stroke(frame);
      Object.assign(pen, { strokeStyle: "#000", lineWidth: 2 });
      pen.setLineDash([6, 4]);
      pen.stroke(frame);
    }
    pen.restore();
    const axes = this.axes(width, height);
    this.closeUp.draw(pen, view, this.player.index, axes, (plant) => this.placeOf(plant));
    this.element.replaceChildren(canvas, axes);
    this.element.ariaLabel = `Map of infected plants and aphids on ${this.player.calendar.text(this.player.day)}`;
  }

  /** Says so if the cells were counted on an earlier day than the one shown. */
  frameRemark() {
    const counted = this.field.frame(this.player.index)?.index ?? this.player.index;
    return counted === this.player.index
      ? ""
      : `, on ${this.player.calendar.text(this.player.first + counted)}`;
  }

  /** @param {"healthy" | "carriers"} key */
  drawAphids(key) {
    const { field, sight: view } = this;
    // In cells that are too narrow for them, discs would run together into stripes.
    const narrow = this[key].discs && field.data.block * view.across < 8;
    const length = narrow ? Math.max(1, Math.round(view.up / view.across)) : 1;
    const cells = field.joinedCells(key, this.player.index, length);
    const most = field.mostIn(key, length);
    if (cells) this[key].paint(this.pen, view, cells, most);
    this[key].explain(view, cells, most, this.frameRemark());
  }

  /**
   * Sums plants into cells of two pixels or more, until they are large enough to show singly.
   * Returns the frame within which single plants are known.
   */
  drawPlants() {
    const { sight: view, pen, field, infected } = this;
    const { x0, y0, x1, y1 } = view.bounds;
    const [across, up] = [Math.ceil(2 / view.across), Math.ceil(2 / view.up)];
    const [west, south] = [x0 - (x0 % across), y0 - (y0 % up)];
    const [columns, rows] = [Math.ceil((x1 - west) / across), Math.ceil((y1 - south) / up)];
    /** @param {Cells} cells */
    const full = (cells) =>
      Math.min(cells.across, view.field.width) * Math.min(cells.up, view.field.height);

    const coarse = field.cells("infected", this.player.index);
    const [left, bottom, right, top] = view.field.window;
    const frame = new Path2D();
    const [width, height] = [(right - left) * view.across, (top - bottom) * view.up];
    frame.rect(view.pixelX(left), view.pixelY(top), width, height);
    const close = !coarse || (view.zoom > 2 && left < x1 && right > x0 && bottom < y1 && top > y0);
    if (coarse) {
      const outside = new Path2D();
      outside.rect(-1e5, -1e5, 2e5, 2e5);
      if (close) outside.addPath(frame);
      pen.save();
      pen.clip(outside, "evenodd");
      infected.paint(pen, view, coarse, full(coarse));
      pen.restore();
      infected.explain(view, coarse, full(coarse), this.frameRemark());
    }
    if (close) {
      const grid = { columns, rows, x0: Math.round(west), y0: Math.round(south), across, up };
      const fine = field.countPlants(grid, this.player.index);
      infected.paint(pen, view, fine, full(fine));
      infected.explain(view, fine, full(fine), "");
    }
    return frame;
  }

  /**
   * Axes in metres, and a scale bar with an arm for each: a metre need not be as long both ways.
   * @param {number} width
   * @param {number} height
   */
  axes(width, height) {
    const { view } = this;
    const { plantSpacing: dx, rowSpacing: dy } = view.field;
    const { x0, y0, x1, y1 } = view.bounds;
    const { box } = view;
    const plot = new Plot(
      { width, height },
      {
        scale: new Scale(x0 * dx, x1 * dx),
        label: this.turned ? "East (m)" : "East, along the rows (m)",
      },
      {
        scale: new Scale(y0 * dy, y1 * dy),
        label: this.turned ? "North (m)" : "North, across the rows (m)",
      },
      box,
    );
    plot.root.classList.add("overlay");
    plot.add("path", { class: "axis", d: `M${box.left},${box.top}h${box.width}v${box.height}` });
    if (box.width < 200 || box.height < 200) return plot.root;

    const [east, north] = [dx / view.across, dy / view.up].map((metres) => roundUp(28 * metres));
    const [long, tall] = [(east / dx) * view.across, (north / dy) * view.up];
    const [x, y] = [box.left + 14, box.top + box.height - 14];
    const d = `M${x},${y - tall}v${tall}h${long}`;
    plot.add("path", { class: "ruler halo", d });
    plot.add("path", { class: "ruler", d });
    plot.add("text", { class: "name", x: x + long + 5, y: y + 4 }, `${readable(east)} m`);
    plot.add("text", { class: "name", x: x - 6, y: y - tall - 6 }, `${readable(north)} m`);
    return plot.root;
  }
}
