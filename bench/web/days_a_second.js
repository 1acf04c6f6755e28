// Times the papers' season on 1000 × 1000 plants, from Play to the frame that shows its last day.
import { statSync } from "node:fs";
import { cpus, loadavg } from "node:os";
import { close, pageFile, pausedAt, shows, withPage } from "./browser.js";

const RUNS = 7;
const DAYS = 31;

/** In the page: plays the season, and counts the days that were in a frame. */
function play() {
  return new Promise((done) => {
    const day = document.querySelector("#day");
    const shown = new Set();
    const start = performance.now();
    document.querySelector("#play").click();
    requestAnimationFrame(function look() {
      if (day.textContent.startsWith("Day")) shown.add(day.textContent);
      if (!day.textContent.includes("the end")) requestAnimationFrame(look);
      else
        setTimeout(() => done({ seconds: (performance.now() - start) / 1000, frames: shown.size }));
    });
  });
}

const load = loadavg()[0];
const runs = [];
while (runs.length < RUNS) {
  // Each has a new page, in which the browser has yet to optimise the code.
  await withPage("field.width=1000&field.height=1000&until=70", async (page) => {
    await pausedAt(page, 70);
    await page.selectOption("#speed", "0");
    await page.click("#reset");
    await shows(page, "#day", "Before the first day");
    runs.push(await page.evaluate(play));
  });
}
await close();

const rates = runs.map(({ seconds }) => DAYS / seconds).sort((a, b) => a - b);
const [least, median, most] = [0, (RUNS - 1) / 2, RUNS - 1].map((i) => rates[i].toFixed(1));
console.log(
  `The page ran ${median} days a second: the median of ${RUNS} runs, from ${least} to ${most}`,
);
console.log(
  `At least ${Math.min(...runs.map(({ frames }) => frames))} of the ${DAYS} days had a frame of their own`,
);
console.log(`The page has ${(statSync(pageFile).size / 1e6).toFixed(2)} MB`);
console.log(`${cpus()[0].model}, ${cpus().length} cores, with a load of ${load.toFixed(1)} before`);
