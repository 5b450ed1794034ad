import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
const OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-quic"];

/** Headless Chromium from the PATH. Each `newPage()` has cookies and storage of its own. */
export function useBrowser() {
  let browser;
  beforeAll(async () => {
    const folders = process.env.PATH.split(delimiter);
    const executablePath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(
      existsSync,
    );
    if (!executablePath) throw new Error('Chromium is not on the PATH: try "apt-get install chromium"');
    const { chromium } = createRequire(import.meta.url)("playwright-core");
    browser = await chromium.launch({ executablePath, args: OFFLINE });
  }, 60_000);
  afterAll(() => browser?.close());
  return { newPage: (options) => browser.newPage({ ignoreHTTPSErrors: true, ...options }) };
}
