// Times a report of 100 scenarios in headless Chromium: tsx scripts/report-speed.ts [results.json]
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, chromium } from "playwright-core";
import { median } from "simple-statistics";
import { readResults } from "../src/report/read.ts";
import { writeReport } from "../src/report/write.ts";
import { findTool } from "../test/tools.ts";

const SCENARIOS = 100;
const LOADS = 5;

/** Milliseconds until the filter has answered, and then until a scenario's charts are all drawn. */
async function timeLoad(browser: Browser, address: string) {
  const page = await browser.newPage();
  // Unlike the clock, the main thread's processor time hardly depends on what else the machine is doing.
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const timed = async (work: () => Promise<void>) => {
    const start = performance.now();
    await work();
    return performance.now() - start;
  };
  const usable = await timed(async () => {
    await page.goto(address);
    // Done in the page, since Playwright's locators would add a walk of the whole document to the time.
    const status = await page.evaluate(async () => {
      const select = document.querySelector<HTMLSelectElement>("[name=tag]");
      if (select) select.value = "violated";
      select?.dispatchEvent(new Event("input", { bubbles: true }));
      await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
      return document.querySelector("output")?.textContent;
    });
    if (!status)
      throw new Error("The filter hid nothing. Use results in which some scenario has no violation.");
  });
  const painted = await page.evaluate(
    () => performance.getEntriesByName("first-contentful-paint")[0].startTime,
  );
  const { metrics } = await session.send("Performance.getMetrics");
  const busy = 1000 * (metrics.find(({ name }) => name === "ThreadTime")?.value ?? Number.NaN);
  const drawn = await timed(async () => {
    await page.locator("#overview tbody tr:visible th a").first().click();
    await page.locator(".plot:visible:not([data-drawn])").first().waitFor({ state: "hidden" });
  });
  await page.close();
  return { painted, usable, busy, drawn };
}

const executablePath = findTool("chromium");
if (!executablePath) process.exit(2);
const results = readResults(process.argv[2] ?? "reports/results.json");
const scenarios = Array.from({ length: SCENARIOS }, (_, i) => {
  const result = results.scenarios[i % results.scenarios.length];
  return { ...result, name: `${result.name} ${i + 1}` };
});

const folder = mkdtempSync(join(tmpdir(), "deviations-speed-"));
const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
try {
  const start = performance.now();
  writeReport({ ...results, scenarios }, folder);
  const written = performance.now() - start;
  const file = join(folder, "index.html");
  const loads = [];
  while (loads.length < LOADS) loads.push(await timeLoad(browser, pathToFileURL(file).href));
  const summary = (times: number[]) =>
    `median ${Math.round(median(times))} ms, worst ${Math.round(Math.max(...times))} ms`;
  console.log(
    `${SCENARIOS} scenarios: ${(statSync(file).size / 1e6).toFixed(1)} MB, written in ${Math.round(written)} ms`,
  );
  console.log(`First paint: ${summary(loads.map(({ painted }) => painted))}`);
  console.log(`Loaded and filtered: ${summary(loads.map(({ usable }) => usable))}`);
  console.log(`  in processor time on the main thread: ${summary(loads.map(({ busy }) => busy))}`);
  console.log(`A scenario opened and drawn: ${summary(loads.map(({ drawn }) => drawn))}`);
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
