import { randomBytes } from "node:crypto";
import contentDisposition from "content-disposition";
import { Homeserver } from "../support/homeserver.ts";
import { useServer } from "../support/index.ts";
import { download, picture, reserve, shapeOf, thumbnail, upload, UPLOAD } from "../support/media.ts";
import { startSynapse } from "../support/synapse.ts";

const insula = useServer();
const synapse = new Homeserver();

beforeAll(() => startSynapse({}, synapse), 200_000);
afterAll(() => synapse.stop?.(), 60_000);

describe.each([
  ["Insula", "Synapse", insula, synapse],
  ["Synapse", "Insula", synapse, insula],
])("from %s to %s", (_from, _to, origin, destination) => {
  let sender, reader;

  beforeAll(async () => {
    [sender, reader] = [await origin.register(), await destination.register()];
  });

  test.each([
    [3_000_000, "video/mp4", "holiday 2; part 1.mp4"],
    [1000, "application/pdf", "счёт 猫 🐈.pdf"],
    [1, "application/octet-stream", undefined],
  ])("a file of %i bytes keeps its type %s and its name %s", async (size, type, name) => {
    const bytes = randomBytes(size);
    const reply = await download(reader, await upload(sender, bytes, type, name));
    expect([reply.status, reply.bytes.equals(bytes), reply.headers["content-type"]]).toEqual([
      200,
      true,
      type,
    ]);
    expect(contentDisposition.parse(reply.headers["content-disposition"]).parameters.filename).toBe(name);
  });

  test("an image has thumbnails", async () => {
    const media = await upload(sender, await picture(1280, 640).png().toBuffer(), "image/png");
    expect(await shapeOf(await thumbnail(reader, media, { width: 96, height: 96, method: "crop" }))).toBe(
      "png 96x96",
    );
    expect(await shapeOf(await thumbnail(reader, media, { width: 320, height: 240, method: "scale" }))).toBe(
      "png 320x160",
    );
  });

  test("a download waits for content that comes later, and an unknown id is not found", async () => {
    const media = await reserve(sender);
    const waiting = download(reader, media);
    expect(await download(reader, `${origin.name}/unknown`)).toBeError(404, "M_NOT_FOUND");
    await sender.put(`${UPLOAD}/${media}`, "late");
    expect((await waiting).bytes.toString()).toBe("late");
  });
});
