// With INSULA_SCREENSHOTS set to a folder, this leaves a picture of each page there.

import { createRequire } from "node:module";
import { join } from "node:path";
import { useBrowser } from "../support/browser.ts";
import { START_TIMEOUT_MS } from "../support/deployment.ts";
import { send } from "../support/http.ts";
import { path } from "../support/index.ts";
import { operatorOf, throughReplica } from "../support/operator.ts";
import { BUSY, BUSY_ENTRY, liveThrough, startInThePast } from "./console-scene.ts";

const { source: AXE } = createRequire(import.meta.url)("axe-core");
const { INSULA_SCREENSHOTS: SCREENSHOTS } = process.env;
const DAYS = SCREENSHOTS ? 18 : 2;
const DESK = { viewport: { width: 1120, height: 740 } };
const PHONE = { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true, colorScheme: "dark" };
const MARKUP = '<img src="x" onerror="alert(1)"><b>bold</b>';

const browser = useBrowser();
let deployment, operator, url, users, sender, unreachable;
const [openPages, complaints] = [[], []];

beforeAll(async () => {
  deployment = await startInThePast(DAYS);
  [operator, url] = [operatorOf(deployment), deployment.replicas[0].opsUrl];
  users = await liveThrough(deployment, DAYS);
  await users[1].put(path`/profile/${users[1].userId}/displayname`, { displayname: MARKUP });

  [sender, unreachable] = [await deployment.addServer(), await deployment.addServer()];
  const [alice, bob] = [await sender.register(), await unreachable.register()];
  const roomId = await bob.join(await alice.createRoom({ preset: "public_chat" }), sender.name);
  await operator.post(`/tenants/${unreachable.name}/suspend`, { reason: MARKUP });
  await alice.say(roomId, "anyone there?");
}, START_TIMEOUT_MS);
afterEach(async () => {
  await Promise.all(openPages.splice(0).map((page) => page.close()));
  expect(complaints.splice(0)).toEqual([]);
});
afterAll(() => deployment?.stop());

async function open(place, device = DESK) {
  const page = await browser.newPage(device);
  openPages.push(page);
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on(
    "console",
    (message) => /Content Security|Trusted/.test(message.text()) && complaints.push(message.text()),
  );
  page.on("request", (request) => {
    const allowed = /^\/(console\.\w+|_insula\/operator\/v1\/.*)?$/.test(
      request.url().replace(url, "").split("#")[0],
    );
    if (!allowed) complaints.push(request.url());
  });
  await page.goto(`${url}/#/${place}`);
  return page;
}

async function signedIn(place, device) {
  const page = await open(place, device);
  await signIn(page, deployment.env.INSULA_OPERATOR_TOKEN);
  await page.getByRole("button", { name: "Sign out" }).waitFor();
  return page;
}

async function signIn(page, token) {
  await page.getByLabel("Operator token").fill(token);
  await page.keyboard.press("Enter");
}

const press = (within, name) => within.getByRole("button", { name, exact: true }).click();
const alertOf = (page) => page.getByRole("alert").textContent();
const untilSaid = (page, text) => page.getByRole("status").getByText(text).waitFor();
const rowOf = (page, hasText) => page.getByRole("row").filter({ hasText }).first();
const cellsOf = async (row) => (await row.waitFor(), row.locator("th, td").allTextContents());

async function expectUsable(page, name) {
  if (SCREENSHOTS) await page.screenshot({ path: join(SCREENSHOTS, `${name}.png`), fullPage: true });
  await page.evaluate(`void (window.axe || (() => { ${AXE}\n })())`);
  const { violations, passes } = await page.evaluate("axe.run({ preload: false })");
  expect(passes.length).toBeGreaterThan(5);
  expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${name}: ${id}: ${html}`))).toEqual(
    [],
  );
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(
    page.viewportSize().width,
  );
}

test("it asks for the token, refuses a wrong one, keeps the right one for the tab, and forgets it", async () => {
  const page = await open(`tenants/${BUSY}`);
  for (const wrong of ["guess", "пароль"]) {
    await signIn(page, wrong);
    expect(await alertOf(page)).toBe("That is not this deployment's operator token.");
  }
  await expectUsable(page, "sign-in");
  await signIn(page, ` ${deployment.env.INSULA_OPERATOR_TOKEN} `);
  await page.getByRole("heading", { name: BUSY }).waitFor();
  await page.reload();
  await page.getByRole("heading", { name: BUSY }).waitFor();
  expect(
    await page.evaluate("[document.activeElement.tagName, document.cookie, localStorage.length]"),
  ).toEqual(["H1", "", 0]);

  await press(page, "Sign out");
  await page.getByLabel("Operator token").waitFor();
  expect(await page.evaluate("sessionStorage.length")).toBe(0);
});

test("a token that has stopped working leads back to signing in", async () => {
  const page = await signedIn("");
  await page.evaluate("sessionStorage.setItem(sessionStorage.key(0), 'replaced')");
  await page.getByRole("link", { name: "Jobs" }).click();
  await page.getByLabel("Operator token").waitFor();
  expect(await page.title()).toBe("Sign in · Insula");
});

test("it is only on the ops port, and its policy lets no string become markup", async () => {
  expect((await sender.request("GET", "/")).status).toBe(404);
  const { headers } = await send(url, "GET", "/");
  expect(headers["content-security-policy"]).toMatch(
    /^default-src 'none';.* frame-ancestors 'none';.* script-src 'self';/,
  );
  const page = await browser.newPage();
  await page.goto(url);
  await expect(page.evaluate("document.body.innerHTML = '<b>bold</b>'")).rejects.toThrow("TrustedHTML");
});

test("a tenant's figures and graphs are those of the API", async () => {
  const page = await signedIn("");
  const people = String(users.length);
  expect((await cellsOf(rowOf(page, BUSY))).slice(1, 4)).toEqual(["active", people, people]);
  await page.getByRole("link", { name: BUSY }).click();
  const card = page.getByRole("region", { name: "Users", exact: true });
  expect(await card.locator("p").textContent()).toBe(`${people} of 50`);

  const { days } = await operator.get(`/tenants/${BUSY}/usage`);
  const points = (await card.locator("polyline").getAttribute("points")).split(" ");
  const heights = points.map((point) => 1 - Number(point.split(",")[1]));
  expect(days.length).toBeGreaterThan(DAYS);
  expect(heights.map((height) => Math.round((height / heights.at(-1)) * users.length))).toEqual(
    days.map((day) => day.users),
  );
  await card.getByRole("img").hover({ position: { x: 1, y: 20 } });
  expect(await card.locator(".readout").textContent()).toMatch(/^1 on \w+ \d+$/);
});

test("users are listed and found, and what they or the operator wrote stays text", async () => {
  const page = await signedIn(`tenants/${BUSY}/users`);
  await untilSaid(page, `${users.length} in all`);
  await page.getByRole("searchbox").fill("BOLD");
  await page.getByRole("status").getByText("1 in all", { exact: true }).waitFor();
  expect(await page.getByRole("rowheader").allTextContents()).toEqual([users[1].userId + MARKUP]);

  await page.goto(`${url}/#/tenants/${unreachable.name}`);
  await page.getByText(`Its users are told: ${MARKUP}`).waitFor();
  await page.goto(`${url}/#/${encodeURIComponent(MARKUP)}`);
  expect(await alertOf(page)).toBe("The console has no such page.");
});

test("a failing destination shows with its job, and goes by itself once it is reached", async () => {
  const page = await signedIn("jobs");
  expect((await cellsOf(rowOf(page, `deliver-to-server${unreachable.name}`)))[1]).toBe(sender.name);
  await page.getByRole("link", { name: "Federation" }).click();
  const row = page.getByRole("table", { name: "Failing destinations" }).locator("tbody tr");
  expect((await cellsOf(row)).slice(0, 2)).toEqual([unreachable.name, sender.name]);

  const [third, carol] = [await deployment.addServer(), await sender.register()];
  const dave = await third.register();
  const roomId = await dave.join(await carol.createRoom({ preset: "public_chat" }), sender.name);
  await operator.post(`/tenants/${third.name}/suspend`);
  await carol.say(roomId, "hello?");
  await rowOf(page, third.name).waitFor();
  await operator.post(`/tenants/${third.name}/resume`);
  await dave.say(roomId, "back");
  await rowOf(page, third.name).waitFor({ state: "detached" });
}, 60_000);

test("a tenant is created, suspended, resumed and deleted", async () => {
  const name = "lighthouse.example";
  const server = throughReplica(deployment.replicas[0], name);
  const page = await signedIn("");
  await page.getByRole("link", { name: "New tenant" }).click();
  for (const [typed, refusal] of [
    [BUSY, /already a tenant/],
    ["not/a/name", /serverName/],
  ]) {
    await page.getByLabel("Server name", { exact: true }).fill(typed);
    await press(page, "Create the tenant");
    expect(await alertOf(page)).toMatch(refusal);
  }
  await page.getByLabel("Server name", { exact: true }).fill(name);
  await page.getByLabel("Registration").selectOption("open");
  await page.getByLabel("Users", { exact: true }).fill("1");
  await press(page, "Create the tenant");
  await page.getByRole("heading", { name }).waitFor();
  expect((await operator.get(`/tenants/${name}`)).settings).toEqual({
    registration: "open",
    quotas: { users: 1 },
  });
  const alice = await server.register();

  const dialog = page.getByRole("dialog");
  await press(page, "Suspend");
  await dialog.getByLabel("What its users are told").fill("The bill is unpaid");
  await press(dialog, "Suspend");
  await untilSaid(page, "Suspended");
  expect((await alice.request("GET", "/sync")).body.error).toBe("The bill is unpaid");
  await press(page, "Resume");
  await press(dialog, "Resume");
  await page.getByText("active", { exact: true }).waitFor();
  await alice.sync();

  await press(page, "Delete");
  await dialog.getByLabel("Type the server name").fill(BUSY);
  await press(dialog, "Delete for good");
  expect(await alertOf(page)).toMatch(/Nothing has been deleted/);
  await expectUsable(page, "delete");
  await alice.sync();
  await dialog.getByLabel("Type the server name").fill(name);
  await press(dialog, "Delete for good");
  await rowOf(page, `delete ${name}`).getByText("done").waitFor();
  expect((await operator.request("GET", `/tenants/${name}`)).status).toBe(404);
}, 60_000);

test("editing changes only what was edited, names a mistake, and does not undo someone else's change", async () => {
  const target = "/tenants/ferry.example";
  const { hosts, ...settings } = BUSY_ENTRY;
  await operator.put(target, { ...settings, hosts: ["a.ferry.example", "b.ferry.example"] });
  const page = await signedIn("tenants/ferry.example/settings");
  await page.getByLabel("Display name").fill("The Ferry");
  await page.getByLabel("Monthly active users").clear();
  await page.getByText("Other settings").click();
  const yaml = page.getByLabel("YAML");
  const given = await yaml.inputValue();
  for (const [more, refusal] of [
    ["guest_acess: true", /guest_acess/],
    ["a: [", /line \d+/],
    ["quotas: 5", /quotas/],
  ]) {
    await yaml.fill(given + more);
    await press(page, "Save");
    expect(await alertOf(page)).toMatch(refusal);
  }
  await yaml.fill(`${given}guest_access: true`);
  await press(page, "Save");
  await untilSaid(page, "Saved");
  const saved = await operator.get(target);
  expect(saved.hosts).toEqual(["a.ferry.example", "b.ferry.example"]);
  expect(saved.settings).toEqual({
    ...settings,
    display_name: "The Ferry",
    quotas: { users: 50 },
    guest_access: true,
  });

  await page.locator("summary").getByText("guest_access").waitFor();
  await operator.put(target, { display_name: "Theirs" });
  await press(page, "Save");
  expect(await alertOf(page)).toMatch(/Someone has changed/);
  expect((await operator.get(target)).settings).toEqual({ display_name: "Theirs" });
});

test.each([
  ["desk", DESK],
  ["phone", PHONE],
])(
  "on a %s, every page fits and passes axe's checks",
  async (kind, device) => {
    const page = await signedIn("", device);
    const pages = [
      ["", "Tenants"],
      ["new", "New tenant"],
      ["jobs", "Jobs"],
      ["federation", "Federation"],
      ["audit", "Audit log"],
      ...["Usage", "Users", "Jobs", "Audit", "Settings"].map((tab) => [
        `tenants/${BUSY}/${tab.toLowerCase()}`,
        `${tab} · ${BUSY}`,
      ]),
      [`tenants/${sender.name}/federation`, `Federation · ${sender.name}`],
    ];
    for (const [place, title] of pages) {
      await page.goto(`${url}/#/${place}`);
      await page.waitForFunction((wanted) => document.title === wanted, `${title} · Insula`);
      if (place.endsWith("/federation")) {
        await press(page, "Run the checks");
        await page.getByRole("table", { name: "Checks" }).waitFor();
      }
      expect(await page.getByRole("alert").count()).toBe(0);
      await expectUsable(page, `${kind}-${place.replace(/s\/.*\//, "-") || "tenants"}`);
    }
  },
  90_000,
);

test("a long list comes in pages", async () => {
  const server = throughReplica(deployment.replicas[0], "crowd.example");
  await operator.put("/tenants/crowd.example", { registration: "open", rate_limits: false });
  await Promise.all(Array.from({ length: 101 }, () => server.register(undefined, { password: undefined })));
  const page = await signedIn("tenants/crowd.example/users");
  await untilSaid(page, "The first 100");
  await press(page, "Show more");
  await untilSaid(page, "101 in all");
  expect(new Set(await page.getByRole("rowheader").allTextContents()).size).toBe(101);
});
