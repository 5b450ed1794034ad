import { eventually, useServer } from "../../support/index.ts";
import { download } from "../../support/media.ts";
import { refusal, usePeer } from "../../support/peer.ts";

const server = useServer();
const peer = usePeer();

test("a download that shares another's fetch still waits for as long as it asked", async () => {
  const alice = await server.register();
  let release;
  const released = new Promise((resolve) => (release = resolve));
  // It gives up on the upload during any wait, so a 404 shows that it was asked to wait.
  peer.on("media", async ({ params, query }) => {
    if (params.includes("pending")) await released;
    throw query.get("timeout_ms") === "0" ? refusal(504, "M_NOT_YET_UPLOADED") : refusal(404, "M_NOT_FOUND");
  });
  const media = `${peer.name}/pending`;
  const hasty = download(alice, media, { query: { timeout_ms: 0 } });
  await eventually(() => peer.requestsTo("media").length === 1);
  // One for each replica.
  const patient = [download(alice, media), download(alice, media)];
  // These take the same steps and began later, so by their end the others are waiting.
  await Promise.all(["one", "two"].map((id) => download(alice, `${peer.name}/${id}`)));

  release();

  expect(await hasty).toBeError(504, "M_NOT_YET_UPLOADED");
  for (const reply of await Promise.all(patient)) expect(reply).toBeError(404, "M_NOT_FOUND");
});
