import { svg } from "./dom.js";
import { colourOf } from "./scale.js";

/** @typedef {import("./scale.js").Scale} Scale */

/** A generous width for a character of an axis's text, in pixels. */
export const CHARACTER = 7.5;

/** A picture with two labelled axes, in which series can be drawn. */
export class Plot {
  /**
   * @param {{width: number, height: number, left?: number}} size in pixels
   * @param {{scale: Scale, label: string}} x
   * @param {{scale: Scale, label: string, bare?: boolean}} y `bare` leaves out its ticks
   * @param {Box} [box] where the axes go; by default, as the ticks allow
   */
  constructor({ width, height, left }, x, y, box) {
    this.xScale = x.scale;
    this.yScale = y.scale;
    const yTicks = y.bare ? [] : y.scale.ticks((box?.height ?? height - 50) / 30);
    const labelsWidth = CHARACTER * Math.max(1, ...yTicks.map(({ text }) => text.length));
    const margin = left ?? 30 + labelsWidth;
    this.box = box ?? { left: margin, top: 8, width: width - margin - 16, height: height - 50 };
    this.root = svg("svg", { width, height });
    const right = this.box.left + this.box.width;
    const bottom = this.box.top + this.box.height;

    for (const { value, text } of yTicks) {
      const at = this.y(value);
      this.add("path", { class: "grid", d: `M${this.box.left},${at}H${right}` });
      this.add("path", { class: "axis", d: `M${this.box.left},${at}h-4` });
      this.add("text", { x: this.box.left - 7, y: at + 4, "text-anchor": "end" }, text);
    }
    const longest = Math.max(...x.scale.ticks(8).map(({ text }) => text.length), 3);
    for (const { value, text } of x.scale.ticks(this.box.width / (CHARACTER * longest + 22))) {
      const at = this.x(value);
      const within = Math.min(at, width - (CHARACTER * text.length) / 2);
      this.add("path", { class: "axis", d: `M${at},${bottom}v4` });
      this.add("text", { x: within, y: bottom + 18, "text-anchor": "middle" }, text);
    }
    this.add("path", { class: "axis", d: `M${this.box.left},${this.box.top}V${bottom}H${right}` });
    this.add("text", { class: "label", x: right - this.box.width / 2, y: bottom + 37 }, x.label);
    const place = `${this.box.left - labelsWidth - 17},${bottom - this.box.height / 2}`;
    this.add("text", { class: "label", transform: `translate(${place})rotate(-90)` }, y.label);
  }

  /** @param {number} value */
  x(value) {
    return this.box.left + this.xScale.share(value) * this.box.width;
  }

  /** @param {number} value */
  y(value) {
    return this.box.top + (1 - this.yScale.share(value)) * this.box.height;
  }

  /**
   * @param {keyof SVGElementTagNameMap} tag
   * @param {Record<string, string | number>} attributes
   * @param {(Node | string)[]} children
   */
  add(tag, attributes, ...children) {
    return this.root.appendChild(svg(tag, attributes, ...children));
  }

  /**
   * Shades the whole height between two values of x.
   * @param {number} from
   * @param {number} to
   */
  shade(from, to) {
    const left = this.x(Math.max(from, this.xScale.low));
    const width = Math.max(1, this.x(Math.min(to, this.xScale.high)) - left);
    this.add("rect", { class: "shade", x: left, width, y: this.box.top, height: this.box.height });
  }

  /**
   * Draws a line at a value of x, and names it on a line of its own.
   * @param {number} value
   * @param {string} name
   * @param {number} line from the top
   */
  mark(value, name, line) {
    const { left, top, width, height } = this.box;
    const x = this.x(value);
    const y = top + 15 * line;
    const side =
      x > left + width - 70
        ? { x: x - 4, "text-anchor": "end" }
        : { x: x + 4, "text-anchor": "start" };
    this.add("path", { class: "event", d: `M${x},${y}V${top + height}` });
    this.add("text", { class: "event", y: y + 10, ...side }, name);
  }

  /**
   * The stretches without a gap, as pixels. A logarithmic axis has a gap at 0.
   * @param {Values} xs
   * @param {Values} ys
   * @param {Values} [lows]
   */
  stretches(xs, ys, lows = ys) {
    /** @type {{x: number, y: number, low: number}[][]} */
    const all = [[]];
    ys.forEach((y, i) => {
      const [x, low] = [xs[i] ?? null, lows[i] ?? null];
      const absent = x === null || y === null || low === null;
      if (absent || (this.yScale.log && y <= 0) || (this.xScale.log && x <= 0)) all.push([]);
      else all[all.length - 1].push({ x: this.x(x), y: this.y(y), low: this.y(low) });
    });
    return all.filter((stretch) => stretch.length > 0);
  }

  /** @param {Series} series */
  drawSpread(series) {
    const colour = colourOf(series.colour);
    const dotted = series.style === "points" || series.style === "linePoints";
    for (const stretch of this.stretches(series.x, series.high, series.low)) {
      if (dotted || stretch.length === 1) {
        const bars = stretch.map(({ x, y, low }) => `M${x - 3},${y}h6m-3,0V${low}m-3,0h6`);
        this.add("path", { class: "interval", stroke: colour, d: bars.join("") });
      } else {
        const there = stretch.map(({ x, y }) => [x, y]);
        const back = stretch.map(({ x, low }) => [x, low]).reverse();
        this.add("polygon", { class: "band", fill: colour, points: [...there, ...back].join(" ") });
      }
    }
  }

  /** @param {Series} series */
  drawValues(series) {
    const colour = colourOf(series.colour);
    const stretches = this.stretches(series.x, series.y);
    if (series.style === "columns") {
      const span = this.x(series.x.at(-1) ?? 0) - this.x(series.x[0] ?? 0);
      const width = Math.min(0.8 * (span / (series.x.length - 1) || 30), 30);
      const d = stretches
        .flat()
        .map(({ x, y }) => `M${x},${this.y(0)}V${y}`)
        .join("");
      this.add("path", { stroke: colour, "stroke-width": Math.max(width, 0.5), d });
      return;
    }
    for (const stretch of stretches) {
      if (series.style !== "points") {
        const points = stretch.map(({ x, y }) => [x, y]).join(" ");
        this.add("polyline", { class: series.style, stroke: colour, points });
      }
      if (series.style === "points" || series.style === "linePoints" || stretch.length === 1) {
        const d = stretch.map(({ x, y }) => `M${x},${y}${markerOf(series.colour)}`).join("");
        this.add("path", { class: series.x.length > 100 ? "cloud" : "", fill: colour, d });
      }
    }
  }

  /** @param {Series[]} series */
  draw(series) {
    for (const one of series) this.drawSpread(one);
    for (const one of series) this.drawValues(one);
  }
}

/**
 * A shape around the pen's position, so that colour is not all that tells points apart.
 * @param {number} index
 */
export function markerOf(index) {
  const shapes = [
    "m-3.4,0a3.4,3.4 0 1 0 6.8,0a3.4,3.4 0 1 0-6.8,0",
    "m-3,-3h6v6h-6z",
    "m0,-4.4l4.2,7.4h-8.4z",
    "m0,-4.3l4.3,4.3l-4.3,4.3l-4.3,-4.3z",
    "m0,4.4l4.2,-7.4h-8.4z",
  ];
  return shapes[index % shapes.length];
}
