import { httpPusher } from "../../support/gateways.ts";
import { path } from "../../support/index.ts";
import { download, DOWNLOAD, picture, reserve, upload, UPLOAD } from "../../support/media.ts";
import { ADMIN, PUSH_URL } from "./scene.ts";

export async function writeUserData(scene) {
  const { bob, hall, root } = scene;
  const user = path`/user/${bob.userId}`;
  const room = user + path`/rooms/${hall}`;
  for (const [about, target, body, holds] of [
    ["account data", `${user}/account_data/org.example.taste`, { tea: "green \0", cups: 1.5 }, "green"],
    ["a room's account data", `${room}/account_data/org.example.colour`, { colour: "blue" }, "blue"],
    ["a profile's field", path`/profile/${bob.userId}/m.tz`, { "m.tz": "Europe/Oslo" }, "Oslo"],
    ["a push rule", "/pushrules/global/content/tea", { pattern: "oolong", actions: ["notify"] }, "oolong"],
    [
      "a change to a default push rule",
      "/pushrules/global/override/.m.rule.suppress_notices/enabled",
      { enabled: false },
      "false",
    ],
  ]) {
    await bob.put(target, body);
    scene.read(about, bob, target, holds);
  }
  await bob.put(`${room}/tags/u.work`, { order: 0.5 });
  scene.read("a tag", bob, `${room}/tags`, "u.work");
  await bob.post(path`/rooms/${hall}/read_markers`, { "m.fully_read": root, "m.read.private": root });
  scene.read("a read marker", bob, `${room}/account_data/m.fully_read`, root);
  const { filter_id: filterId } = await bob.post(`${user}/filter`, { room: { timeline: { limit: 7 } } });
  scene.read("a filter", bob, user + path`/filter/${filterId}`, "7");
  await bob.post("/pushers/set", { ...httpPusher({ url: PUSH_URL }), pushkey: "bob's phone" });
  scene.read("a pusher", bob, "/pushers", "bob's phone");
  scene.read("the user directory", bob, "/user_directory/search", "@alice", {
    method: "POST",
    body: { search_term: "alice" },
  });
  await writeMedia(scene);
}

async function writeMedia(scene) {
  const { alice, carol, admin } = scene;
  const image = await upload(alice, await picture(200, 100).png().toBuffer(), "image/png", "café.png");
  scene.read("an image", alice, `${DOWNLOAD}/${image}`, "PNG");
  const query = { width: 32, height: 32, method: "crop" };
  scene.read("a thumbnail", alice, `/_matrix/client/v1/media/thumbnail/${image}`, undefined, { query });
  const remote = await upload(carol, "the other tenant's file");
  expect((await download(alice, remote)).status).toBe(200);
  scene.read("the other tenant's file", carol, `${DOWNLOAD}/${remote}`, "other tenant's file");
  scene.read("a copy of a remote file", alice, `${DOWNLOAD}/${remote}`, "other tenant's file");
  const hidden = await upload(alice, "quarantined");
  await admin.post(`${ADMIN}/media/quarantine/${hidden}`);
  scene.read("no quarantined file", alice, `${DOWNLOAD}/${hidden}`, "M_NOT_FOUND", {
    status: 404,
    fields: ["errcode"],
  });
  scene.write("the content of a reserved id", alice, "PUT", `${UPLOAD}/${await reserve(alice)}`, {
    body: "late",
  });
}
