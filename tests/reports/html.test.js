import { pathToFileURL } from "node:url";
import { CHROMIUM, launchBrowser } from "../support/browser.js";
import { OLD, Project } from "../support/project.js";
import { WITH_FINDING } from "../support/samples.js";

const MARKUP = "</script><img src=x onerror=\"document.title='ran'\"><!--";
const ODD_NAME = "<img src=x> é.php";

// CI must have a browser; elsewhere these tests wait for one.
(CHROMIUM || process.env.PHPLIFT_TESTS_NEED_BROWSER ? describe : describe.skip)("the HTML report, in Chromium", () => {
  let browser, page, url, requests, problems;
  const titles = () => page.locator("summary b").allTextContents();

  beforeAll(async () => {
    const project = new Project({
      [ODD_NAME]: `<?php\n// ${MARKUP}\necho (integer) $a;\n`,
      "Bag.php":
        "<?php\nclass Bag implements Countable\n{\n    public function count(): int { return 1; }\n}\nclass Lost extends Missing { private function f(): void {} }\n",
      "find.php": WITH_FINDING,
      "list.php": "<?php\necho count(array(1));\n",
      "wrong.php": "<?php (",
      ...Object.fromEntries(Array.from({ length: 2000 }, (_, index) => [`many/${index}.php`, OLD])),
    });
    project.write({ "report.html": project.run("--php 8.5 --dry-run --with short-arrays --format html").stdout });
    url = pathToFileURL(project.path("report.html")).href;
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  beforeEach(async () => {
    [page, requests, problems] = [await browser.newPage(), [], []];
    page.setDefaultTimeout(10_000);
    page.on("request", (request) => requests.push(request.url()));
    page.on("pageerror", (error) => problems.push(error.message));
    page.on("console", (message) => problems.push(message.text()));
    await page.goto(url);
  });
  afterEach(async () => {
    expect({ requests, problems }).toEqual({ requests: [url], problems: [] });
    await page.close();
  });

  test("gives totals by transform and by PHP version", async () => {
    expect(await page.locator("#by-transform tr").first().textContent()).toBe("canonical-casts2001");
    expect(await page.locator("#by-version tr").allTextContents()).toContain("PHP 8.31");
  });

  test("marks the changed words, and keeps code and file names as text", async () => {
    const card = page.locator("details").first();
    expect([await card.locator("del").textContent(), await card.locator("ins").textContent()]).toEqual([
      "integer",
      "int",
    ]);
    expect(await card.textContent()).toContain(MARKUP);
    expect([(await titles())[0], await page.title(), await page.locator("img").count()]).toEqual([
      ODD_NAME,
      "phplift report",
      0,
    ]);
  });

  test("builds only the files near the screen, and more on scrolling", async () => {
    const shown = (await titles()).length;
    expect(shown).toBeLessThan(100);
    await page.keyboard.press("End");
    await page.locator("details").nth(shown).waitFor();
  });

  test("filters by transform, tier and path", async () => {
    await page.selectOption("#transform", "override-attribute");
    expect(await titles()).toEqual(["Bag.php"]);
    await page.selectOption("#transform", "");
    await page.selectOption("#tier", "opt-in");
    expect(await titles()).toEqual(["list.php"]);
    await page.selectOption("#tier", "");
    await page.fill("#path", "MANY/1999");
    expect(await titles()).toEqual(["many/1999.php"]);
  });

  test("shows findings with their code, the reasons for skips, and errors", async () => {
    for (const [tab, text] of [
      ["Findings (1)", "echo mysql_query($sql);"],
      ["Left alone", "an ancestor is unknown"],
      ["Errors (1)", "syntax error"],
    ]) {
      await page.getByRole("button", { name: tab }).press("Enter");
      expect(await page.locator("#items").textContent()).toContain(text);
    }
  });

  test("works by keyboard", async () => {
    for (const key of ["j", "j", "j", "k", "Enter"]) await page.keyboard.press(key);
    expect(await page.locator("details:not([open]) summary:focus b").textContent()).toBe("Bag.php");
    await page.keyboard.type("/list");
    expect(await titles()).toEqual(["list.php"]);
  });

  test("follows the system's light or dark, and can be switched", async () => {
    const isLight = async () =>
      (await page.evaluate("getComputedStyle(document.body).backgroundColor")) === "rgb(255, 255, 255)";
    expect(await isLight()).toBe(true);
    await page.emulateMedia({ colorScheme: "dark" });
    expect(await isLight()).toBe(false);
    await page.click("#theme");
    expect(await isLight()).toBe(true);
  });
});
