import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parse } from "csv-parse/sync";
import { type Browser, chromium } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { writeReport } from "../../src/report/write.ts";
import {
  FIRST_PRICE,
  HALVING,
  HOSTILE,
  NOTHING_TRIED,
  resultsOf,
  SURPRISE,
  TRUTHFUL,
  uniform,
  WITHHOLDING,
} from "../report/support.ts";
import { folderWith } from "../support/files.ts";
import { findTool } from "../tools.ts";

const executablePath = findTool("chromium");
const folder = folderWith();
const address = pathToFileURL(join(folder, "index.html")).href;

const SWEPT = {
  buyers: uniform("b", 1),
  sellers: uniform("s", 1),
  check: ["dsic"],
  strategies: ["scale"],
  markets: 100,
};
const SCENARIOS = [
  TRUTHFUL,
  { ...TRUTHFUL, name: "unbroken", check: ["dsic"], expect: { dsic: "violated" } },
  WITHHOLDING,
  SURPRISE,
  NOTHING_TRIED,
  HALVING,
  { ...FIRST_PRICE, learning: { rounds: 200 } },
  {
    ...SWEPT,
    name: "by-k",
    mechanism: { name: "k-double", k: "$k" },
    sweep: { parameter: "k", values: [0.2, 0.8] },
  },
  {
    ...SWEPT,
    name: "by-rule",
    mechanism: "$rule",
    sweep: { parameter: "rule", values: ["k-double", "mcafee"] },
  },
  {
    name: `hostile ${HOSTILE[0]}`,
    description: HOSTILE.join(" "),
    mechanism: "first-price",
    items: [HOSTILE[1]],
    buyers: HOSTILE.map((id, i) => ({ id, prior: { value: i < 2 ? 1 : { discrete: { values: [2, 9] } } } })),
    check: ["dsic", "bic"],
    strategies: [{ name: "scale", factors: [0.5] }],
  },
];
const HOSTILE_PAGE = "scenario-hostile-script-script-window-pwned-1-script";

describe.skipIf(!executablePath)("the report in Chromium", () => {
  let browser: Browser;
  const complaints = [];

  beforeAll(async () => {
    writeReport(await resultsOf(SCENARIOS), folder);
    browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  });
  afterAll(() => browser?.close());
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    expect(complaints.splice(0)).toEqual([]);
  });

  async function open(id = "", options = {}) {
    const page = await browser.newPage(options);
    page.setDefaultTimeout(120_000);
    page.on("console", (message) => complaints.push(message.text()));
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("request", (request) => {
      if (!request.url().startsWith(address) && !/^(blob|data):/.test(request.url()))
        complaints.push(request.url());
    });
    await page.goto(`${address}#${id}`);
    return page;
  }

  const drawn = (page) =>
    page.locator(".plot:visible:not([data-drawn])").first().waitFor({ state: "hidden" });
  const shownPages = (page) => page.locator(".page:visible").evaluateAll((all) => all.map(({ id }) => id));

  async function save(page, figure, format) {
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      figure.getByRole("button", { name: `Save as ${format}` }).click(),
    ]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }

  it("draws nothing until it is needed, and then every kind of chart for print", async () => {
    const page = await open();
    expect(await page.locator(".plot svg").count()).toBe(0);
    // Read at the end of the print itself, so that a chart drawn too late does not count.
    await page.evaluate(() =>
      addEventListener("afterprint", () => {
        window.printed = [...document.querySelectorAll(".chart")].map((chart) => ({
          kind: chart.dataset.kind,
          marks: chart.querySelectorAll(".role-mark > *").length,
          broken: /NaN|undefined/.test(chart.querySelector(".plot").innerHTML),
        }));
      }),
    );
    await page.pdf({ pageRanges: "1" });
    const charts = await page.evaluate(() => window.printed);
    expect(charts.filter(({ marks, broken }) => marks < 2 || broken)).toEqual([]);
    expect([...new Set(charts.map(({ kind }) => kind))].sort().join(" ")).toBe(
      "allocation answers bids by-type convergence learning payment reports spread strategies sweep-gain sweep-regret sweep-revenue sweep-welfare welfare",
    );
    await page.emulateMedia({ media: "print" });
    expect(await page.locator(".page:not(:visible)").count()).toBe(0);
    await page.goto(`${address}#scenario-truthful`);
    expect(await shownPages(page)).toEqual(["scenario-truthful"]);
  });

  it("links every cell to its evidence, by keyboard too", async () => {
    const page = await open();
    const links = await page
      .locator("a")
      .evaluateAll((all) =>
        all.map(
          ({ hash, title }) => document.getElementById(hash.slice(1))?.textContent.includes(title) || hash,
        ),
      );
    expect(new Set(links)).toEqual(new Set([true]));

    await page.locator('.matrix a[href="#scenario-withholding"]').focus();
    await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    await page.locator("#scenario-withholding--dsic").waitFor();
    expect(await shownPages(page)).toEqual(["scenario-withholding"]);
    const { y } = await page.locator(":target").boundingBox();
    expect(y).toBeGreaterThanOrEqual(0);
    expect(y).toBeLessThan(200);
    await page.goBack();
    expect(await shownPages(page)).toEqual(["overview"]);
  });

  it("has the rule, the finding and the witness in the first screen", async () => {
    const page = await open("scenario-halving", { viewport: { width: 1280, height: 800 } });
    for (const part of [".rule", ".lead", ".diagnosis", ".sum", ".types"]) {
      const { y, height } = await page.locator(`${part}:visible`).first().boundingBox();
      expect(y + height, part).toBeLessThan(800);
    }
  });

  it("breaks no heading inside a word, and puts no green badge in a surprise's box", async () => {
    const page = await open("", { viewport: { width: 1201, height: 800 } });
    const lines = await page
      .locator("#overview thead .term")
      .evaluateAll((all) =>
        all.filter((term) => /^\w+$/.test(term.textContent)).map((term) => term.getClientRects().length),
      );
    expect(new Set(lines)).toEqual(new Set([1]));
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(1201);
    const colourOf = (tags) =>
      page
        .locator(`[data-tags="${tags}"] .badge`)
        .first()
        .evaluate((badge) => getComputedStyle(badge).color);
    expect(await colourOf("proved surprise")).not.toBe(await colourOf("proved"));
  });

  it("filters the overview", async () => {
    const page = await open();
    const names = () => page.locator("#overview tbody tr:visible th a").allTextContents();
    await page.locator("[name=tag]").selectOption("surprise");
    expect(await names()).toEqual(["deficit", "unbroken", "untried"]);
    await page.locator("[name=claim]").selectOption("wbb");
    expect(await names()).toEqual(["deficit"]);
    await page.getByRole("searchbox").fill("M1-supply");
    expect(await page.locator("output").textContent()).toBe("No scenario matches.");
    await page.locator("[name=tag]").selectOption("proved");
    expect(await names()).toEqual(["truthful", "withholding"]);
  });

  it("keeps hostile names as text in pages, charts, tooltips and saved files", async () => {
    const page = await open(HOSTILE_PAGE);
    await drawn(page);
    expect(await page.locator(".page:visible h1").textContent()).toBe(`hostile ${HOSTILE[0]}`);
    expect(await page.locator(".description:visible").textContent()).toBe(HOSTILE.join(" "));

    const strategies = page.locator("[data-kind=strategies]:visible");
    expect(await strategies.locator("svg text").allTextContents()).toEqual(
      expect.arrayContaining(["__proto__", "constructor", "a.b[0]"]),
    );
    await strategies.locator(".mark-symbol path").first().hover();
    expect(await page.locator("#vg-tooltip-element.visible").textContent()).toContain(
      "scaling her values by 0.5",
    );

    const svg = await save(page, strategies, "SVG");
    expect(svg.name).toBe(`${HOSTILE_PAGE}-gain-by-agent-and-strategy.svg`);
    expect(svg.bytes.toString()).toMatch(/^<svg.*>__proto__<\/text>/s);
    expect((await save(page, strategies, "PNG")).bytes.subarray(1, 4).toString()).toBe("PNG");
    const csv = await save(page, page.locator("[data-file$=priors]:visible"), "CSV");
    expect(parse(csv.bytes, { bom: true, from: 2 }).map(([agent]) => agent)).toEqual(
      HOSTILE.map((name) => (name.startsWith("=") ? `'${name}` : name)),
    );
    expect(await page.evaluate(() => [window.pwned, document.images.length])).toEqual([undefined, 0]);
  });

  it("fits a phone, and recolours charts in the dark", async () => {
    const page = await open("", { viewport: { width: 360, height: 700 }, colorScheme: "dark" });
    for (const id of [
      "overview",
      "sweep-by-rule",
      HOSTILE_PAGE,
      "scenario-halving",
      "scenario-withholding",
    ]) {
      await page.goto(`${address}#${id}`);
      await drawn(page);
      expect([id, await page.evaluate(() => document.documentElement.scrollWidth)]).toEqual([id, 360]);
    }
    const brightness = (selector, property) =>
      page
        .locator(selector)
        .first()
        .evaluate((element, name) => Number(getComputedStyle(element)[name].match(/\d+/)[0]), property);
    expect(await brightness("body", "backgroundColor")).toBeLessThan(50);
    expect(await brightness(".plot:visible .role-axis-label text", "fill")).toBeGreaterThan(150);
  });

  it("reads without scripts", async () => {
    const page = await open("", { javaScriptEnabled: false });
    expect(await page.locator(".page:not(:visible), button:visible").count()).toBe(0);
    expect(await page.locator("#scenario-withholding .lead").innerText()).toContain("seller gains 2.25");
  });
});
