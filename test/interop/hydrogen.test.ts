import { once } from "node:events";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import express from "express";
import { eventually, timelineOf, useBrowser, useServer } from "../support/index.ts";

const require = createRequire(import.meta.url);
const server = useServer();
const browser = useBrowser();
let site;

const PAGE = `<!doctype html><meta charset="utf-8"><title>Hydrogen</title>
  <link rel="stylesheet" href="assets/theme-element-light.css">
  <body class="hydrogen"><script type="module" src="page.js"></script>`;

beforeAll(async () => {
  const { outputFiles } = require("esbuild").buildSync({
    entryPoints: [fileURLToPath(new URL("hydrogen-page.js", import.meta.url))],
    bundle: true,
    format: "esm",
    external: ["fs", "path", "crypto"],
    write: false,
  });
  const library = require.resolve("hydrogen-view-sdk");
  site = express()
    .get("/", (_request, response) => response.send(PAGE))
    .get("/page.js", (_request, response) => response.type("js").send(outputFiles[0].text))
    .use("/assets", express.static(join(dirname(library), "../asset-build/assets")))
    .use("/olm", express.static(dirname(createRequire(library).resolve("@matrix-org/olm"))))
    .use(express.static(dirname(library)))
    .listen(0, "127.0.0.1");
  await once(site, "listening");
});
afterAll(() => site?.close());

test("Hydrogen logs in, lists rooms, sends, receives and scrolls back", async () => {
  const [alice, bob] = [await server.register("alice"), await server.register("bob")];
  await alice.createRoom({ name: "Notes" });
  const roomId = await bob.createRoom({ name: "Kitchen", preset: "public_chat" });
  await alice.join(roomId);
  for (let count = 1; count <= 120; count++) await bob.say(roomId, `Message ${count}.`);
  await bob.createRoom({ name: "Garden", invite: [alice.userId] });

  const page = await browser.newPage();
  page.setDefaultTimeout(15_000);
  const failures = [];
  page.on("pageerror", (error) => failures.push(error.message));
  page.on("response", (response) => response.status() >= 500 && failures.push(response.url()));
  await page.goto(`http://127.0.0.1:${site.address().port}/?homeserver=${encodeURIComponent(server.url)}`);
  await page.fill("#username", "alice");
  await page.fill("#password", alice.password);
  await page.getByRole("button", { name: "Log In" }).click();

  const rooms = page.locator(".RoomList .name");
  await rooms.getByText("Kitchen").click();
  expect((await rooms.allTextContents()).toSorted()).toEqual(["Garden", "Kitchen", "Notes"]);

  const timeline = page.locator(".Timeline");
  await timeline.getByText("Message 120.").waitFor();
  expect(await timeline.getByText("Message 1.").count()).toBe(0);
  await page.locator(".MessageComposer textarea").fill("Hello from Hydrogen");
  await page.keyboard.press("Enter");
  await bob.syncUntil((sync) =>
    timelineOf(sync, roomId).some(({ content }) => content.body === "Hello from Hydrogen"),
  );
  await bob.say(roomId, "Hello back");
  await timeline.getByText("Hello back").waitFor();

  await timeline.hover();
  await eventually(async () => {
    await page.mouse.wheel(0, -2000);
    return (await timeline.getByText("Message 1.").count()) === 1;
  });
  const shown = (await timeline.textContent()).match(/Message \d+\./g);
  expect(shown).toEqual(Array.from({ length: 120 }, (_, index) => `Message ${index + 1}.`));
  expect(failures).toEqual([]);
}, 90_000);
