// Runs padi, and opens its reports as local files in a Chromium that is offline.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { env } from "node:process";
import { pathToFileURL } from "node:url";
import { gunzipSync } from "node:zlib";
import { chromium } from "playwright-core";

export const folder = mkdtempSync(join(tmpdir(), "padi-report-"));
const browser = await chromium.launch({
  executablePath: env.CHROMIUM,
  args: ["--disable-gpu", "--disable-quic"],
});
let runs = 0;

export async function close() {
  await browser.close();
  rmSync(folder, { recursive: true });
}

/** Runs a command, whose words are split at spaces unless given apart, and returns its folder. */
export function padi(command, ...words) {
  const out = join(folder, `run-${++runs}`);
  const all = [...command.split(" "), ...words, "--out", out];
  execFileSync(join(env.PADI_BIN, "padi"), all, { cwd: folder, stdio: "pipe" });
  return out;
}

export function table(out, name) {
  const bytes = readFileSync(join(out, name));
  const text = String(name.endsWith(".gz") ? gunzipSync(bytes) : bytes);
  const [names, ...rows] = text
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return rows.map((row) =>
    Object.fromEntries(row.map((cell, i) => [names[i], isNaN(cell) ? cell : Number(cell)])),
  );
}

export function painted(page) {
  return page.evaluate(
    () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
  );
}

/** Gives `look` the report. Any message on the console, request or sideways overflow fails. */
export async function withReport(out, look, width = 1280) {
  const page = await browser.newPage({ viewport: { width, height: 1000 }, offline: true });
  const url = pathToFileURL(join(out, "report.html")).href;
  const faults = [];
  page.on("console", (message) => faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("request", (request) => request.url() !== url && faults.push(request.url()));
  await page.goto(url);
  await painted(page);
  assert.deepEqual(faults, []);
  await look(page);
  assert.deepEqual(faults, []);
  assert.doesNotMatch(
    await page.locator("main").evaluate((main) => main.getHTML()),
    /NaN|Infinity|undefined/,
  );
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
  await page.close();
}

/** The field's frame on the map, in pixels from the canvas's corner. */
export function mapFrame(page) {
  return page.locator("#map path.axis[d*='h'][d*='v']").evaluate((path) => {
    const { x, y, width, height } = path.getBBox();
    return { x, y, width, height };
  });
}

/** Which plants of a field in full view have another colour than the soil, as "x,y". */
export async function markedPlants(page, columns, rows) {
  const frame = await mapFrame(page);
  return page.evaluate(
    ([box, across, up]) => {
      const canvas = document.querySelector("#canvas");
      const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
      copy.drawImage(canvas, 0, 0);
      const { data } = copy.getImageData(0, 0, canvas.width, canvas.height);
      const marked = [];
      for (let y = 0; y < up; ++y) {
        for (let x = 0; x < across; ++x) {
          const left = Math.floor(box.x + ((x + 0.5) / across) * box.width);
          const top = Math.floor(box.y + (1 - (y + 0.5) / up) * box.height);
          const at = 4 * (top * canvas.width + left);
          if (String(data.subarray(at, at + 3)) !== "251,249,240") marked.push(`${x},${y}`);
        }
      }
      return marked.sort();
    },
    [frame, columns, rows],
  );
}
