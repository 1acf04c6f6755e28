import { Card } from "./card.js";
import { html, penOf, svg } from "./dom.js";
import { CHARACTER, Plot } from "./plot.js";
import { Scale, colourOf, readable } from "./scale.js";

/** @param {Histogram} figure */
export function histogramCard(figure) {
  const { edges, counts } = figure;
  return new Card(figure, (size) => {
    const x = { scale: Scale.around(edges, { margin: 0.04 }), label: figure.xLabel };
    x.scale.low = Math.min(x.scale.low, edges[0] ?? 0);
    x.scale.whole ||= edges[1] - edges[0] === 1;
    const y = { scale: Scale.around(counts, { zero: true, margin: 0.05 }), label: figure.yLabel };
    const plot = new Plot(size, x, y);
    counts.forEach((count, i) => {
      const d = `M${plot.x(edges[i])},${plot.y(0)}V${plot.y(count)}H${plot.x(edges[i + 1])}V${plot.y(0)}`;
      const tip = `${readable(edges[i])} to ${readable(edges[i + 1])}: ${readable(count)}`;
      plot.add("path", { class: "bin", fill: colourOf(0), d }, svg("title", {}, tip));
    });
    return [plot.root];
  });
}

/** @param {Bars} figure */
export function barsCard(figure) {
  const { labels, groups } = figure;
  const thickness = 30;
  // Each label has a line of its own above its bars, so that a long one fits a narrow window.
  const pitch = 30 + thickness * groups.length;
  const numbers = groups.flatMap(({ values, low, high }) => [...values, ...low, ...high]);
  const card = new Card(figure, (size) => {
    const scale = Scale.around(numbers, { zero: true, margin: 0.02 });
    scale.whole = false;
    const y = { scale: new Scale(0, 1), label: "", bare: true };
    const plot = new Plot({ ...size, left: 12 }, { scale, label: figure.xLabel }, y);
    labels.forEach((label, row) => {
      const top = plot.box.top + row * pitch;
      if (row > 0)
        plot.add("path", { class: "grid", d: `M${plot.box.left},${top - 2}h${plot.box.width}` });
      plot.add("text", { class: "name", x: plot.box.left + 6, y: top + 14 }, label);
      groups.forEach((group, place) => {
        const [value, low, high] = [group.values, group.low, group.high].map((v) => v[row] ?? null);
        if (value === null && low === null) return;
        const at = top + 12 + (place + 1) * thickness;
        const d = `M${plot.x(0)},${at}H${plot.x(value ?? 0)}`;
        plot.add("path", { stroke: colourOf([5, 3][place] ?? place), "stroke-width": 12, d });
        if (low !== null && high !== null) {
          const whisker = `M${plot.x(low)},${at - 4}v8m0,-4H${plot.x(high)}m0,-4v8`;
          plot.add("path", { class: "interval", stroke: colourOf(6), d: whisker });
        }
        const [x, text] = [plot.x(value ?? 0), readable(value)];
        const half = (CHARACTER * text.length) / 2;
        const within = Math.min(Math.max(x, plot.box.left + half), size.width - half);
        plot.add("circle", { cx: x, cy: at, r: 3, fill: colourOf(6) });
        plot.add("text", { class: "name value", x: within, y: at - 9 }, text);
      });
      if (scale.low < 0)
        plot.add("path", { class: "axis", d: `M${plot.x(0)},${top + 18}v${pitch - 26}` });
    });
    return [plot.root];
  });
  card.picture.style.flex = `0 0 ${labels.length * pitch + 50}px`;
  card.picture.style.minHeight = "0";
  groups.forEach(({ name }, place) => {
    const colour = [5, 3][place] ?? place;
    card.explain({ name, colour, style: "columns", x: [], y: [], low: [], high: [] });
  });
  return card;
}

/** From light to dark, so that it reads the same in grey. */
const HEAT = [
  [255, 247, 200],
  [160, 216, 180],
  [60, 175, 195],
  [35, 95, 168],
  [12, 30, 90],
];

/** @param {number} share */
function heatColour(share) {
  const at = Math.min(Math.max(share, 0), 1) * (HEAT.length - 1);
  const below = Math.min(Math.floor(at), HEAT.length - 2);
  const mixed = HEAT[below].map((low, i) => low + (HEAT[below + 1][i] - low) * (at - below));
  return `rgb(${mixed.map(Math.round).join(" ")})`;
}

/**
 * @param {string} label
 * @param {Scale} scale
 */
function heatLegend(label, scale) {
  const bar = svg("svg", { width: 240, height: 28 });
  for (let x = 0; x < 200; x += 2) {
    bar.append(svg("rect", { x: 20 + x, width: 2.5, height: 11, fill: heatColour(x / 198) }));
  }
  for (const { value, text } of scale.ticks(4)) {
    const x = 20 + 200 * scale.share(value);
    bar.append(svg("path", { class: "axis", d: `M${x},11v3` }));
    bar.append(svg("text", { x, y: 26, "text-anchor": "middle" }, text));
  }
  return html("li", {}, label, bar);
}

/** @param {HeatMap} figure */
export function heatMapCard(figure) {
  const { x, yEdges, values } = figure;
  const heat = Scale.around(values.flat(), { log: figure.logColours, zero: true });
  if (heat.log) heat.low = Math.max(heat.low, heat.high / 1e6);
  const xEdges = [...x, 0].map((_, i) => {
    if (x.length < 2) return (x[0] ?? 0) + i - 0.5;
    if (i === 0) return x[0] - (x[1] - x[0]) / 2;
    return i < x.length ? (x[i - 1] + x[i]) / 2 : x[i - 1] + (x[i - 1] - x[i - 2]) / 2;
  });
  const card = new Card(figure, (size) => {
    const plot = new Plot(
      size,
      { scale: Scale.around(xEdges), label: figure.xLabel },
      { scale: Scale.around(yEdges), label: figure.yLabel },
    );
    const canvas = html("canvas", { width: 2 * size.width, height: 2 * size.height });
    const pen = penOf(canvas);
    const xs = xEdges.map((edge) => Math.round(2 * plot.x(edge)));
    const ys = yEdges.map((edge) => Math.round(2 * plot.y(edge)));
    values.forEach((column, i) =>
      column.forEach((value, j) => {
        if (!value) return;
        pen.fillStyle = heatColour(heat.share(value));
        pen.fillRect(xs[i], ys[j + 1], xs[i + 1] - xs[i], ys[j] - ys[j + 1]);
      }),
    );
    plot.root.classList.add("overlay");
    plot.draw(figure.series);
    return [canvas, plot.root];
  });
  card.legend.append(heatLegend(figure.valueLabel, heat));
  for (const series of figure.series) card.explain(series);
  return card;
}
