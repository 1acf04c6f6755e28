import assert from "node:assert/strict";
import { mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { after, describe, it } from "node:test";
import {
  close,
  folder,
  mapFrame,
  markedPlants,
  padi,
  painted,
  table,
  withReport,
} from "./browser.js";

const FIELD = "--set field.width=60 --set field.height=40 --set immigration.per_plant_per_day=0.02";
const numberIn = (text) => Number(text.replaceAll(",", ""));
const placesOf = (rows) => [...new Set(rows.map(({ x, y }) => `${x},${y}`))].sort();
const mapImage = (page) => page.locator("#canvas").evaluate((canvas) => canvas.toDataURL());

async function showOnly(page, shown) {
  for (const layer of ["infected", "healthy", "carriers"]) {
    await page.setChecked(`#layer-${layer}`, layer === shown);
  }
}

describe("the report", () => {
  after(close);
  const small = padi(`run ${FIELD} --aphids 95`);

  it("shows the numbers of daily.csv", () =>
    withReport(small, async (page) => {
      const daily = table(small, "daily.csv");
      const columns =
        "nymphs wingless winged aphids plants_newly_infected plants_incubating plants_infected aphids_incubating aphids_infective temperature immigrants emigrants".split(
          " ",
        );
      for (const row of daily) {
        await page.fill("#slider", String(row.day));
        const shown = (await page.locator(".legend b").allTextContents()).map(numberIn);
        assert.ok(Math.abs(shown[0] / (row.aphids / 2400) - 1) < 1e-3);
        assert.ok(Math.abs(shown[1] - row.plants_infected / 24) < 0.006);
        assert.deepEqual(
          shown.slice(2, -1),
          columns.map((column) => row[column]),
        );
      }
      const last = daily.at(-1);
      const headlines = (await page.locator("dt + dd").allTextContents()).map(parseFloat);
      const carriers = last.aphids_incubating + last.aphids_infective;
      [
        last.aphids / 2400,
        last.plants_infected / 24,
        (100 * last.plants_secondary) / last.plants_infected,
        (100 * carriers) / last.aphids,
      ].forEach((value, i) => assert.ok(Math.abs(headlines[i] / value - 1) < 5e-3));
      assert.equal(
        await page.textContent("#scenario"),
        readFileSync(join(small, "run.toml"), "utf8"),
      );
    }));

  it("maps each plant and aphid of the slider's day, with north up", () =>
    withReport(small, async (page) => {
      const log = table(small, "infections.csv.gz");
      await page.setChecked("#true-shape", false);
      await showOnly(page, "infected");
      for (const day of [70, 76, 90, 100, 80]) {
        await page.fill("#slider", String(day));
        assert.deepEqual(
          await markedPlants(page, 60, 40),
          placesOf(log.filter((row) => row.day <= day)),
        );
      }
      await page.fill("#slider", "95");
      const aphids = table(small, "aphids_95.csv");
      for (const layer of ["healthy", "carriers"]) {
        await showOnly(page, layer);
        const chosen = aphids.filter(
          ({ virus }) => (virus === "healthy") === (layer === "healthy"),
        );
        assert.ok(chosen.length > 100);
        assert.deepEqual(await markedPlants(page, 60, 40), placesOf(chosen));
      }
    }));

  it("has a scale that is right in metres, in either shape", () =>
    withReport(small, async (page) => {
      assert.ok(await page.isChecked("#true-shape"));
      for (const trueShape of [false, true]) {
        await page.setChecked("#true-shape", trueShape);
        const { width, height } = await mapFrame(page);
        const shape = trueShape ? (60 * 0.0267) / (40 * 0.125) : 60 / 40;
        assert.ok(Math.abs(width / height - shape) < 1e-3);
        if (trueShape) continue;
        const arms = await page
          .locator(".ruler.halo")
          .evaluate((path) => [path.getBBox().width, path.getBBox().height]);
        const [east, north] = (await page.locator("#map .name").allTextContents()).map(parseFloat);
        assert.ok(Math.abs((arms[0] / width) * 60 * 0.0267 - east) < 1e-3);
        assert.ok(Math.abs((arms[1] / height) * 40 * 0.125 - north) < 1e-3);
      }
    }));

  it("plays, pauses and zooms from the keyboard", () =>
    withReport(small, async (page) => {
      await page.keyboard.press(",");
      await page.keyboard.press("ArrowLeft");
      await page.keyboard.press("ArrowLeft");
      await page.keyboard.press(".");
      assert.equal(await page.textContent("#day"), "Day 98");
      await page.keyboard.press(" ");
      await page.waitForFunction(() => document.querySelector("#day").textContent === "Day 100");
      assert.equal(await page.textContent("#play"), "Play");
      await page.keyboard.press(" ");
      assert.equal(await page.textContent("#play"), "Pause");
      await page.keyboard.press(" ");
      assert.equal(await page.textContent("#play"), "Play");

      await page.fill("#slider", "100");
      const images = [await mapImage(page)];
      for (const key of ["+", "ArrowLeft", "0"]) {
        await page.press("#map", key);
        images.push(await mapImage(page));
      }
      assert.equal(new Set(images).size, 3);
      assert.ok(images[3] === images[0]);
    }));

  it("zooms from cells to single plants, even beyond plant 2³²", async () => {
    const out = padi(
      "run --side 70000 --set immigration.counts=[300] --set immigration.infective_fraction=1",
    );
    const log = table(out, "infections.csv.gz");
    await withReport(out, async (page) => {
      assert.match(await page.textContent("#layers"), /per 1,024 × 1,024 plants/);
      await page.click("#zoom-patch");
      assert.match(await page.textContent("#layers"), /each plant is shown/);
      const { x, y, width, height } = await mapFrame(page);
      await page.hover("#map", { position: { x: x + width / 2, y: y + height / 2 } });
      const told = (await page.textContent("#probe")).match(
        /\((\d+), (\d+)\): infected on day (\d+)/,
      );
      assert.ok(log.some((row) => String([row.x, row.y, row.day]) === String(told.slice(1))));
    });
  });

  it("keeps a user's text as text", async () => {
    const text = "</script><b>bold<!--<script>&amp;'\"\\@DATA@";
    mkdirSync(dirname(join(folder, text)), { recursive: true });
    writeFileSync(join(folder, text), `title = ${JSON.stringify(text)}`);
    await withReport(padi("run --side 20", text), async (page) => {
      assert.equal(await page.textContent("h1"), text);
      assert.equal(await page.title(), text);
      assert.ok((await page.textContent("#typed")).includes("'</script><b>bold"));
      assert.equal(await page.locator("h1 *, pre *, #notes b").count(), 0);
    });
  });

  it("says so when every aphid dies, and shades the spray", () =>
    withReport(padi(`run ${FIELD} --set spray=[{day=80,kill=1}]`), async (page) => {
      assert.match(await page.textContent("#notes"), /Every aphid had died .* day 80/);
      assert.equal(await page.locator(".shade").count(), 8);
    }));

  const season =
    "--preset winter-barley --set field.width=300 --set field.height=64 --set spray=[{day=2025-11-05,kill=0.5}]";
  for (const command of ["run", "ensemble --replicates 3"]) {
    it(`gives \`${command}\` dates, per cent and the crop's events`, () =>
      withReport(padi(`${command} ${season}`), async (page) => {
        assert.match(await page.textContent("#subtitle"), /8.01 × 8 m.*20 Sep 2025 to 31 May 2026/);
        const labels = (await page.locator("dt").allTextContents()).join();
        assert.match(labels, /^(Replicates,)?Aphids per plant.*,Incidence.*,Yield loss/);
        assert.match(await page.textContent("#notes"), /weather is made up/);
        const chart = page.locator(".picture").first();
        const middle = (place) =>
          place.evaluate((mark) => mark.getBBox().x + mark.getBBox().width / 2);
        const tick = (text) => middle(chart.getByText(text, { exact: true }));
        const [november, january] = [await tick("Nov"), await tick("2026")];
        const day = async (place) =>
          (61 * ((await middle(place)) - november)) / (january - november);
        assert.ok(Math.abs((await day(chart.locator(".shade"))) - 4) < 0.5);
        assert.ok(Math.abs((await day(chart.locator("path.event").first())) + 42) < 0.5);
        assert.deepEqual(await chart.locator("text.event").allTextContents(), ["Sown", "Emerged"]);
      }));
  }

  it("fills the map's panel with a square plot, and keeps routine notices out of the banner", () => {
    writeFileSync(join(folder, "w.csv"), "date,tmean\n2024-10-01,9\n2024-10-02,9\n");
    const plot = "--set field.width=750 --set field.height=160";
    return withReport(
      padi(`run ${plot} --weather w.csv --start 2024-10-01 --days 2`),
      async (page) => {
        const [frame, panel] = [await mapFrame(page), await page.locator("#map").boundingBox()];
        assert.ok(frame.width > 0.8 * panel.width && frame.height > 0.8 * panel.height);
        assert.ok(await page.isHidden("#notes"));
        assert.match(await page.textContent("#footnotes"), /took dates from/);
        assert.equal(await page.textContent("#day"), "2 Oct 2024 · day 276");
      },
    );
  });

  it("leaves most of an infected plant in view under its carriers", () =>
    withReport(
      padi(
        "run --side 30 --days 9 --set immigration.counts=[30000] --set immigration.infective_fraction=1",
      ),
      async (page) => {
        const orange = await page.locator("#canvas").evaluate((canvas) => {
          const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
          const count = (test) =>
            data.filter((red, at) => at % 4 === 0 && data[at + 3] && test(red)).length;
          return count((red) => red > 140) / count(() => true);
        });
        assert.ok(orange > 0.05 && orange < 0.35, String(orange));
      },
    ));

  for (const bearing of [90, 30]) {
    it(`draws a boundary and its zones with north up, at a bearing of ${bearing}`, () => {
      const zones = '[{name="<b>x",polygon=[[0,0],[4,0],[4,4],[0,4]],infected=1}]';
      const field = `--set field.boundary=[[0,0],[20,0],[0,10]] --set field.row_bearing=${bearing}`;
      return withReport(padi(`run ${field} --set zone=${zones} --days 1`), async (page) => {
        const frame = await mapFrame(page);
        assert.ok(Math.abs(frame.width / frame.height - 2) < 0.01);
        const at = (east, north) => ({
          x: frame.x + (east / 20) * frame.width,
          y: frame.y + (1 - north / 10) * frame.height,
        });
        const pixel = (place) =>
          page.locator("#canvas").evaluate((canvas, { x, y }) => {
            const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
            copy.drawImage(canvas, 0, 0);
            return [...copy.getImageData(x, y, 1, 1).data];
          }, place);
        assert.ok((await pixel(at(2, 2)))[0] < 100);
        assert.ok((await pixel(at(12, 2)))[0] > 200);
        assert.equal((await pixel(at(12, 6)))[3], 0);
        for (const [place, told] of [
          [at(3, 3), /: infected on/],
          [at(5, 3), /not infected/],
          [at(12, 6), /^$/],
        ]) {
          await page.hover("#map", { position: place });
          assert.match(await page.textContent("#probe"), told);
        }
        assert.equal(await page.textContent("#zones"), "<b>x");
        assert.deepEqual(await page.locator("text.value").allTextContents(), ["100", "0"]);
        await page.click("#zoom-patch");
        await painted(page);
      });
    });
  }

  it("prints an index at its point", () =>
    withReport(
      padi("sensitivity --side 30 --method oat --vary aphid.births_per_degree_day --output aphids"),
      async (page) => {
        const point = await page.getAttribute(".picture circle", "cx");
        assert.equal(await page.getAttribute("text.value", "x"), point);
      },
    ));

  it("draws a fit's observations over its band, each posterior and their pair", () => {
    writeFileSync(join(folder, "seen.csv"), "day,aphids,aphids_se\n75,90,9\n90,80,9\n99,900,90\n");
    return withReport(
      padi(
        "fit --side 40 --observed seen.csv --fit-until 95 --particles 20 --vary aphid.survival=0.9:1 immigration.days=1:6",
      ),
      async (page) => {
        assert.deepEqual(await page.locator("figure:visible h2").allTextContents(), [
          "Aphids",
          "aphid.survival",
          "immigration.days",
          "aphid.survival with immigration.days",
        ]);
        assert.match(
          await page.locator(".legend:visible").first().textContent(),
          /Observed, and not fitted/,
        );
        assert.match(await page.textContent("#notes"), /of the 1 observations/);
      },
    );
  });

  it("draws a comparison's layouts against size", () =>
    withReport(padi("compare --sides 50,100 --threads 1"), async (page) => {
      for (const title of ["Time against size", "Memory against size"]) {
        const figure = page.locator("figure", { hasText: title });
        assert.equal(await figure.locator(".picture polyline").count(), 7);
      }
      assert.match(await page.textContent("#figures"), /Barnes and Hopkins/);
    }));

  it("writes a contrast's years without a comma, and its values as text", () =>
    withReport(
      padi("contrast --side 30 --across title=<b>x,y --years 2020:2022 --output aphids"),
      async (page) => {
        assert.match(await page.locator(".picture").last().textContent(), /202020212022/);
        assert.match(await page.locator(".picture").first().textContent(), /title = <b>x/);
      },
    ));

  it("has no aphids on the map before a resume", async () => {
    padi(`run ${FIELD} --until 90 --checkpoint state`);
    await withReport(padi("resume state"), async (page) => {
      await page.fill("#slider", "89");
      assert.match(await page.textContent("#layers"), /not kept/);
      await page.fill("#slider", "90");
      assert.doesNotMatch(await page.textContent("#layers"), /not kept/);
    });
  });

  it("stays under 10 MB when millions of plants are infected", async () => {
    const out = padi(
      "run --side 2100 --days 6 --set immigration.infective_fraction=1 --set immigration.counts=[10000000] --set aphid.births_per_degree_day=0",
    );
    assert.ok(statSync(join(out, "report.html")).size < 10e6);
    await withReport(out, async (page) => {
      assert.match(await page.textContent("#footnotes"), /only inside the dashed frame/);
      await page.click("#zoom-patch");
      assert.match(await page.textContent("#layers"), /each plant is shown/);
    });
  });

  for (const command of [
    "run --side 1 --days 1",
    "run --side 20 --set immigration.per_plant_per_day=0 --set weather.temperature=-5",
    "run --set field.width=1 --set field.height=300000",
    "run --set field.width=300000 --set field.height=1",
    "run --side 50 --days 3660 --set aphid.plant_capacity=2 --set immigration.counts=[200]",
    "run --preset winter-wheat --side 60",
    "run --side 9 --start 2024-02-25 --days 3660 --set aphid.plant_capacity=2",
    "ensemble --side 30 --replicates 8",
    "sensitivity --side 30 --method oat --vary aphid.births_per_degree_day --output aphids",
    "sensitivity --side 30 --method morris --vary virus.acquisition=0.1:1 --output aphids --samples 4",
    "contrast --side 30 --across aphid.survival=1,0.9 --years 2020:2022 --output aphids",
    "run --set model=seabass --set seabass.steps=20",
  ]) {
    it(`draws \`${command}\` in a narrow window`, () =>
      withReport(
        padi(command),
        async (page) => {
          assert.ok((await page.locator(".picture text.label").count()) > 0);
          for (const tool of await page.locator(".tools :is(input, button):visible").all()) {
            await tool.click();
          }
          await painted(page);
        },
        360,
      ));
  }
});
