import { join } from "node:path";
import { useBrowser, useServer } from "../support/index.ts";
import { useSite } from "./site.ts";

const LOGO = `<svg xmlns="http://www.w3.org/2000/svg" width="64" height="64">
  <circle cx="32" cy="32" r="32" fill="#00897b"/><path d="M32 10v30H14zM36 20v20h14zM14 44h36l-7 9H21z" fill="#fff"/></svg>`;

const site = useSite((_request, response) =>
  response.writeHead(200, { "content-type": "image/svg+xml" }).end(LOGO),
);
const server = useServer({ display_name: "Harbour Chat" });
const browser = useBrowser();

async function signInPage(branding) {
  await server.configure({ branding });
  const page = await browser.newPage({ viewport: { width: 360, height: 420 } });
  const reply = await page.goto(`${server.url}/_matrix/static/client/login/`);
  const colors = await page.getByRole("button").evaluate((button) => {
    const { backgroundColor, color } = getComputedStyle(button);
    return [backgroundColor, color];
  });
  return { page, colors, policy: reply.headers()["content-security-policy"].split("; ") };
}

test("a page shows the tenant's logo and colour, and allows images only from the logo's origin", async () => {
  const logo = `${site.url}/logo.svg?"><b>'&amp;`;
  const { page, colors, policy } = await signInPage({ logo_url: logo, accent_color: "#00695c" });
  const shown = await page
    .locator("header img")
    .evaluate((image) => [image.getAttribute("src"), image.naturalWidth]);
  expect(shown).toEqual([logo, 64]);
  expect(await page.locator("header").innerText()).toBe("Harbour Chat");
  expect(colors).toEqual(["rgb(0, 105, 92)", "rgb(255, 255, 255)"]);
  expect(policy).toContain(`img-src ${site.url}`);
  const folder = process.env.INSULA_TEST_SCREENSHOTS;
  if (folder) await page.screenshot({ path: join(folder, "branding.png") });
});

test("a button of a light colour has black text", async () => {
  expect((await signInPage({ accent_color: "#ffd600" })).colors).toEqual([
    "rgb(255, 214, 0)",
    "rgb(0, 0, 0)",
  ]);
});

test("without branding a page has the usual colours, and allows no image", async () => {
  const { page, colors, policy } = await signInPage({});
  expect(colors).toEqual(["rgb(11, 87, 208)", "rgb(255, 255, 255)"]);
  expect(await page.locator("img").count()).toBe(0);
  expect(policy).toContain("img-src 'none'");
});
