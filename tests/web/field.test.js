import assert from "node:assert/strict";
import { readFileSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { after, describe, it } from "node:test";
import {
  addressWith,
  close,
  colourAt,
  counts,
  drop,
  file,
  padi,
  pageFile,
  pausedAt,
  pixelOf,
  programTable,
  rowsOf,
  runToTheEnd,
  saved,
  shows,
  top,
  withPage,
} from "./browser.js";

const SIZE = [60, 40];
const SMALL = "field.width=60&field.height=40&immigration.per_plant_per_day=0.05";
const EMPTY = "field.width=60&field.height=40&immigration.days=0&dispersal.move_probability=0";
const SOIL = [251, 249, 240];
const WEATHER =
  [
    "date,tmean",
    ...Array.from(
      { length: 31 },
      (_, i) => `2024-10-${String(i + 1).padStart(2, "0")},${9 + (i % 7) / 2}`,
    ),
  ].join("\n") + "\n";
const RING = [
  [0, 52],
  [0.0002, 52],
  [0.00015, 52.0001],
  [0, 52.00008],
  [0, 52],
];
const BOUNDARY = JSON.stringify({ type: "Polygon", coordinates: [RING] });

async function step(page, day) {
  await page.click("#step");
  await pausedAt(page, day);
  return counts(page);
}

async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 3 });
  await page.mouse.up();
}

/** Runs on to the season's end without waiting for each day to be drawn. */
async function tableAt(page, day) {
  const address = await addressWith(page, "scenario=");
  await page.evaluate(
    (hash) => (location.hash = hash),
    `${address.replace(/&until=.*/, "")}&until=${day}`,
  );
  await pausedAt(page, day);
  return saved(page, "table");
}

after(close);

describe("the page against the program", () => {
  it("is under 4 MB", () => assert.ok(statSync(pageFile).size < 4e6));

  it("runs a link to its day, and shows the exact counts", () =>
    withPage("field.width=300&seed=9&until=100", async (page) => {
      await pausedAt(page, 100);
      const table = programTable("field.width=300&seed=9");
      assert.deepEqual(await counts(page), rowsOf(table).at(-1));
      assert.equal(await saved(page, "table"), table);
    }));

  const stored = ["examples/scenarios", "tests/cli/stored"].flatMap((folder) =>
    readdirSync(join(top, folder), { recursive: true })
      .filter((name) => name.endsWith(".toml"))
      .map((name) => join(folder, name)),
  );
  it("finds the stored scenarios", () => assert.ok(stored.length >= 8));
  for (const name of stored) {
    it(`gives the program's table for ${name}`, () =>
      withPage(`${EMPTY}&until=70`, async (page) => {
        await pausedAt(page, 70);
        const text = readFileSync(join(top, name), "utf8");
        const table = padi("run", join(top, name));
        const weather = join(top, "tests/cli/stored/weather.csv");
        await page.setInputFiles("#files", [
          join(top, name),
          ...(/^file *=/m.test(text) ? [weather] : []),
        ]);
        assert.equal(await tableAt(page, rowsOf(table).at(-1).day), table);
      }));
  }

  for (const keys of [
    "preset=winter-barley&field.width=200&field.height=60",
    "preset=winter-wheat&field.width=200&field.height=60",
    `${SMALL}&dispersal.kernel=cauchy&dispersal.scale=0.1&field.tile=16&seed=18446744073709551615`,
    `${SMALL}&dispersal.kernel=gaussian&dispersal.scale=0.3&dispersal.wind_concentration=2`,
    `${SMALL}&dispersal.kernel=uniform&draws=per-event`,
    "field.width=300000&field.height=300000&immigration.counts=[200]&field.edges=wrap",
  ]) {
    it(`gives the program's table for ${keys}`, () => {
      const table = programTable(keys);
      const { day } = rowsOf(table).at(-1);
      return withPage(`${keys}&until=${day}`, async (page) => {
        await pausedAt(page, day);
        assert.equal(await saved(page, "table"), table);
      });
    });
  }
});

describe("the lesson", () => {
  it("has the page's counts in its answers", () =>
    withPage(`${EMPTY}&until=70`, async (page) => {
      const lesson = readFileSync(join(top, "docs/teaching.md"), "utf8");
      const address = lesson.match(/`#(.*?)`/)[1];
      const outcome = async (action) => {
        await page.evaluate(
          (hash) => (location.hash = hash),
          `${address}&title=${action}&${action}`,
        );
        await shows(page, "#title", action);
        await pausedAt(page, 100);
        const { aphids, plants_infected } = await counts(page);
        return [aphids, plants_infected].map((count) => Number(count).toLocaleString("en-GB"));
      };
      const [aphids, plants] = await outcome("70:dispersal.move_probability=0.2");
      assert.ok(lesson.includes(`| 0.2 | ${aphids} | ${plants} |`));
      const [warm] = await outcome("70:weather.temperature=12");
      assert.ok(lesson.includes(`day 100 has ${warm} aphids`));
      const [, sprayed] = await outcome("74:spray=0,0,300,300");
      assert.match(lesson, new RegExp(`Plants infected (\\| \\d+ ){2}\\| ${sprayed} `));
    }));
});

describe("the clock", () => {
  it("opens running, and pauses, steps, resets and plays", () =>
    withPage("", async (page) => {
      await shows(page, "#day", /Day (7[3-9]|[89]\d)/);
      await page.click("#play");
      const address = await addressWith(page, "until=");
      const day = Number(address.split("until=")[1]);
      const rows = rowsOf(programTable(address.split("&until")[0]));
      assert.deepEqual(await step(page, day + 1), rows[day + 1 - 70]);
      await page.click("#reset");
      await shows(page, "#day", "Before the first day");
      assert.deepEqual(await step(page, 70), rows[0]);
      await page.click("#play");
      await shows(page, "#day", /Day (7[2-9]|[89]\d)/);
    }));

  it("answers while the worker is busy, and can leave that run", () =>
    withPage(
      "field.width=2500&field.height=2500&season.days=3000&aphid.plant_capacity=3&until=3069",
      async (page) => {
        await shows(page, "#day", /Day \d{3}/);
        await page.selectOption("#preset", { label: "Winter barley" });
        assert.match(await addressWith(page, "preset=winter-barley"), /field.width=750/);
        assert.ok("yield_loss" in (await counts(page)));
      },
    ));

  it("starts again with another seed and size", () =>
    withPage(`${SMALL}&until=72`, async (page) => {
      await pausedAt(page, 72);
      for (const [id, value, key] of [
        ["#seed", "5", "seed=5"],
        ["#width", "50", "width=50"],
      ]) {
        await page.fill(id, value);
        await page.press(id, "Enter");
        await addressWith(page, key);
      }
      await runToTheEnd(page);
      assert.equal(await saved(page, "table"), programTable(`${SMALL}&seed=5&field.width=50`));
    }));
});

describe("steering", () => {
  it("changes the temperature and sprays, and saves a scenario that repeats it", () =>
    withPage(`${SMALL}&until=85`, async (page) => {
      await pausedAt(page, 85);
      await page.fill("[id='weather.temperature']", "14");
      await drag(page, await pixelOf(page, SIZE, 29, 39), await pixelOf(page, SIZE, 0, 10));
      await shows(page, "#probe", "Sprayed 30 × 30");
      assert.ok(Number((await step(page, 86)).killed) > 100);
      await page.click("#own-weather");
      await page.click("#play");
      await runToTheEnd(page);
      const days = Array.from({ length: 31 }, (_, i) => (i === 16 ? 14 : 10));
      const keys = `weather.temperature=[${days}]&spray=[{day=86,kill=0.9,area=[0,10,30,40]}]`;
      const table = await saved(page, "table");
      assert.equal(table, programTable(`${SMALL}&${keys}`));
      assert.equal(padi("run", file("saved.toml", await saved(page, "scenario"))), table);
      await shows(page, "#saved", "repeats this run");
    }));

  it("saves a scenario that repeats a steered preset", () => {
    const keys = "preset=winter-barley&field.width=200&field.height=60&factor.aphid.fecundity=1.2";
    const actions = "300:weather.temperature=15&305:spray=0,0,100,60&310:weather.temperature=none";
    return withPage(`${keys}&${actions}&until=400`, async (page) => {
      await pausedAt(page, 400);
      const table = await saved(page, "table");
      assert.ok(rowsOf(table).some(({ killed }) => killed > 0));
      const scenario = file("preset.toml", await saved(page, "scenario"));
      assert.equal(padi("run", scenario, "--until=400"), table);
      const temperatures = (text) => rowsOf(text).map(({ temperature }) => temperature);
      const own = rowsOf(programTable(keys, "--until=400"));
      assert.deepEqual(
        temperatures(table),
        own.map(({ day, temperature }) => (day >= 300 && day < 310 ? "15" : temperature)),
      );
    });
  });

  it("changes movement, kernel and wind as a resumed run does, and a link repeats it", () =>
    withPage(`${SMALL}&until=80`, async (page) => {
      await pausedAt(page, 80);
      assert.ok(await page.isDisabled("[id='dispersal.wind_towards']"));
      await page.selectOption("[id='dispersal.kernel']", "gaussian");
      const values = { move_probability: 0.3, scale: 0.1, wind_concentration: 3, wind_towards: 90 };
      for (const [key, value] of Object.entries(values))
        await page.fill(`[id='dispersal.${key}']`, String(value));
      await addressWith(page, "81:dispersal.wind_towards=90");
      await page.click("#play");
      await runToTheEnd(page);
      const keys = Object.entries({ ...values, kernel: "gaussian" }).map(
        ([key, value]) => `--set=dispersal.${key}=${value}`,
      );
      programTable(SMALL, "--until=80", "--checkpoint=day-80");
      const last = rowsOf(padi("resume", "day-80", ...keys)).at(-1);
      assert.deepEqual(await counts(page), last);
      assert.match(await saved(page, "scenario"), /does not repeat it/);
      await withPage(await addressWith(page, "until=100"), async (other) => {
        await pausedAt(other, 100);
        assert.deepEqual(await counts(other), last);
      });

      await page.click("#play"); // again, with the controls as they are
      await addressWith(page, "70:dispersal.kernel=gaussian");
      await runToTheEnd(page);
      const table = programTable(SMALL, ...keys);
      assert.equal(await saved(page, "table"), table);
      assert.equal(padi("run", file("again.toml", await saved(page, "scenario"))), table);
    }));

  it("releases aphids and infects plants where it is clicked, and draws them there", () =>
    withPage(`${EMPTY}&until=70`, async (page) => {
      await pausedAt(page, 70);
      const places = [];
      for (const plant of [
        [7, 30],
        [50, 5],
        [20, 20],
      ])
        places.push(await pixelOf(page, SIZE, ...plant));
      await page.mouse.click(...places[0]);
      await shows(page, "#probe", "Released ten aphids on plant (7, 30)");
      await page.selectOption("#click", "inoculate");
      await page.mouse.click(...places[1]);
      await shows(page, "#probe", "plant (50, 5)");
      const next = await step(page, 71);
      assert.deepEqual([next.wingless, next.plants_incubating], ["10", "1"]);
      for (const day of [72, 73, 74]) await step(page, day);
      assert.equal((await counts(page)).plants_infected, "1");
      const [aphids, infected, bare] = await Promise.all(places.map((at) => colourAt(page, at)));
      assert.ok(aphids[2] > aphids[0] + 80);
      assert.deepEqual([infected, bare], [[38, 34, 44], SOIL]);
      await addressWith(page, "71:release=7,30&71:inoculate=50,5");
    }));

  it("zooms in to single aphids, and moves the map", () =>
    withPage(`${EMPTY}&71:release=7,30&until=70`, async (page) => {
      await pausedAt(page, 70);
      await page.click("#zoom-aphids");
      await shows(page, "#layers .steps", /^10 in view/);
      await page.selectOption("#drag", "pan");
      const { x, y, width } = await page.locator("#map").boundingBox();
      await drag(page, [x + width - 20, y + 100], [x + 70, y + 100]);
      await page.waitForFunction(
        () => !document.querySelector("#layers").innerText.includes("10 in view"),
      );
      assert.doesNotMatch(await addressWith(page, "until"), /spray/);
      await page.click("#zoom-all");
      await shows(page, "#layers", "on each plant");
      await page.mouse.move(...(await pixelOf(page, SIZE, 7, 30)));
      await shows(page, "#probe", "Plant (7, 30): healthy. Aphids: 10 healthy, 0 carriers.");
      await page.mouse.wheel(0, -600);
      await shows(page, "#layers .steps", /^10 in view/);
    }));

  it("finds single aphids in a very large field", () =>
    withPage(
      "field.width=50000&field.height=50000&immigration.counts=[1]&until=70",
      async (page) => {
        await pausedAt(page, 70);
        await page.click("#zoom-aphids");
        await shows(page, "#layers .steps", /^[1-9]\d* in view/);
      },
    ));

  it("works from the keyboard", () =>
    withPage(`${EMPTY}&until=70`, async (page) => {
      await pausedAt(page, 70);
      for (let tabs = 0; tabs < 15 && !(await page.locator("#map:focus").count()); ++tabs)
        await page.keyboard.press("Tab");
      for (const key of "r Shift+ArrowRight i s Shift+ArrowLeft Shift+ArrowDown s . + + +".split(
        " ",
      ))
        await page.keyboard.press(key);
      await pausedAt(page, 71);
      await addressWith(page, "71:release=30,20&71:inoculate=31,20&71:spray=30,19,32,21");
      assert.ok(Number((await counts(page)).killed) >= 5);
      await shows(page, "#layers .steps", "in view");
      await page.keyboard.press(" ");
      await shows(page, "#play", "Pause");
    }));

  it("works by touch at a phone's width", () =>
    withPage(
      `${EMPTY}&until=70`,
      async (page) => {
        await pausedAt(page, 70);
        await page.touchscreen.tap(...(await pixelOf(page, SIZE, 30, 20)));
        await shows(page, "#probe", "Released");
        assert.equal((await step(page, 71)).wingless, "10");
      },
      { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true },
    ));
});

describe("files", () => {
  it("takes a weather file and a boundary, and its link needs neither", () =>
    withPage(`${SMALL}&season.start=2024-10-01&field.row_bearing=30`, async (page) => {
      await shows(page, "#day", "Day");
      await drop(page, { "my weather.csv": WEATHER });
      await shows(page, "#setting", "my weather.csv");
      await drop(page, { "plot.geojson": BOUNDARY });
      await shows(page, "#notes", "the boundary holds");
      await runToTheEnd(page);
      const keys = `immigration.per_plant_per_day=0.05&season.start=2024-10-01&field.row_bearing=30&field.boundary=${file("plot.geojson", BOUNDARY)}`;
      const table = programTable(keys, "--weather", file("weather.csv", WEATHER));
      assert.equal(await saved(page, "table"), table);
      assert.equal(padi("run", file("alone.toml", await saved(page, "scenario"))), table);
      await withPage(await addressWith(page, "until=305"), async (other) => {
        await pausedAt(other, 305);
        assert.equal(await saved(other, "table"), table);
      });
    }));

  it("asks for a file that a scenario names", () =>
    withPage(`${EMPTY}&until=70`, async (page) => {
      await pausedAt(page, 70);
      const text = "[field]\nwidth = 50\nheight = 50\n[season]\nstart = 2024-10-01\n[weather]\n";
      await drop(page, { "a.toml": `${text}file = "data/w.csv"\n` });
      await shows(page, "#message", "needs w.csv: drop that");
      await drop(page, { "w.csv": WEATHER });
      await runToTheEnd(page);
      file("w.csv", WEATHER);
      assert.equal(
        await saved(page, "table"),
        padi("run", file("a.toml", `${text}file = "w.csv"`)),
      );
    }));

  it("takes the keys that a weather file needs", () =>
    withPage(`${SMALL}&until=70`, async (page) => {
      await pausedAt(page, 70);
      await drop(page, { "w.csv": WEATHER });
      await shows(page, "#message", "w.csv");
      await page.fill("#key", "season.start=2024-10-01");
      await page.press("#key", "Enter");
      await runToTheEnd(page);
      const flags = ["--start=2024-10-01", "--weather", file("w.csv", WEATHER)];
      assert.equal(await saved(page, "table"), programTable(SMALL, ...flags));
    }));

  it("refuses a bad file, and goes back to the run before", () =>
    withPage(`${SMALL}&75:release=1,1&until=78`, async (page) => {
      await pausedAt(page, 78);
      const before = await counts(page);
      for (const [name, text] of [
        ["a.toml", "seed = = 1"],
        ["b.geojson", "{"],
        ["c.csv", "nothing\nhere\n"],
      ]) {
        await drop(page, { [name]: text });
        await shows(page, "#message", name);
        await page.getByRole("button", { name: "Go back" }).click();
        await pausedAt(page, 78);
        assert.deepEqual(await counts(page), before);
      }
    }));
});

describe("bad input", () => {
  it("names the cause of a bad address", () =>
    withPage("seed", async (page) => {
      await shows(page, "#message", "seed, which is not NAME=VALUE");
      for (const [address, cause] of [
        ["field.widht=3", "field.width"],
        ["field.width=-3", "field.width = -3"],
        ["title=100%", "encodes nothing"],
        ["memory=lots", "memory = lots"],
        [`${SMALL}&until=500`, "allowed 70 to 100"],
        [`${SMALL}&20:release=1,1`, "outside the season"],
        [`${SMALL}&70:seed=2`, "seed cannot be changed"],
        [`${SMALL}&70:release=1.5,1`, "is not x,y"],
        [`${SMALL}&70:inoculate=60,1`, "(60, 1)"],
        [`${SMALL}&70:spray=0,0,61,1`, "spray.area"],
        [`${SMALL}&70:dispersal.scale=1`, "does not apply"],
        [`${SMALL}&72:weather.temperature=99`, "on day 72, weather.temperature = 99"],
        [`weather.file=["a/w.csv","b/w.csv"]`, "two files called w.csv"],
        ["model=seabass&4:release=1,1", "only a field of aphids"],
      ]) {
        await page.evaluate((hash) => (location.hash = hash), address);
        await shows(page, "#message", cause);
      }
      await page.getByRole("button", { name: "Start the small plot" }).click();
      await shows(page, "#day", "Day");
    }));

  it("keeps text from an address or a file as text", () => {
    const text = "</script><img src=x onerror=alert(1)>&";
    return withPage(`${SMALL}&title=${encodeURIComponent(text)}`, async (page) => {
      await shows(page, "#title", text);
      await drop(page, { "<img src=x>.toml": `[[zone]]\nname = "<img src=y>"\nmargin = 1\n` });
      await shows(page, "#zones", "<img src=y>");
      await page.evaluate((hash) => (location.hash = hash), `${encodeURIComponent(text)}=1`);
      await shows(page, "#message", text);
      assert.equal(await page.locator("img").count(), 0);
    });
  });

  it("offers a way on from a season that cannot fit", () =>
    withPage("field.width=800&field.height=800&memory=1&season.days=38", async (page) => {
      await shows(page, "#message", "of the 1 MB available");
      await page.getByRole("button", { name: "Halve" }).click();
      await runToTheEnd(page);
      assert.equal(
        await saved(page, "table"),
        programTable("field.width=400&field.height=400&season.days=38"),
      );
    }));

  it("keeps the table and offers a way on when memory runs out", () =>
    withPage(`${SMALL}&memory=2&75:weather.temperature=26&until=100`, async (page) => {
      await shows(page, "#message", /out of memory on day \d+/);
      const day = Number((await page.textContent("#message")).match(/day (\d+)/)[1]);
      assert.equal(rowsOf(await saved(page, "table")).at(-1).day, String(day - 1));
      await page.getByRole("button", { name: "Limit a plant" }).click();
      await runToTheEnd(page);
      assert.equal(
        await saved(page, "table"),
        programTable(`${SMALL}&aphid.plant_capacity=5&weather.temperature=26`),
      );
    }));
});
