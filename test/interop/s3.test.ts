import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { checkStorage, openStorage } from "../../packages/media/src/index.ts";
import { loadSettings, systemClock } from "../../packages/runtime/src/index.ts";
import { registerAdmin, SHARED_SECRET } from "../support/accounts.ts";
import { startCeph } from "../support/ceph.ts";
import { START_TIMEOUT_MS, startDeployment } from "../support/deployment.ts";
import { eventually } from "../support/index.ts";
import { download, picture, shapeOf, thumbnail, upload, UPLOAD } from "../support/media.ts";
import { storageContract } from "../support/storage-contract.ts";

const MAX_BYTES = 12_000_000;
const Bucket = "media";
let ceph, storage;

const open = async (env) => openStorage(await loadSettings({ env: { ...ceph.env, ...env } }), systemClock);
const unfinished = async () => (await ceph.s3.listMultipartUploads({ Bucket })).Uploads ?? [];

beforeAll(async () => {
  ceph = await startCeph();
  storage = await open({ INSULA_S3_PREFIX: "contract" });
}, START_TIMEOUT_MS);
afterAll(() => ceph?.stop());

storageContract(() => storage, unfinished);

test.each([
  [{ INSULA_S3_SECRET_ACCESS_KEY: "wrong" }, "SignatureDoesNotMatch"],
  [{ INSULA_S3_BUCKET: "absent" }, "NoSuchBucket"],
])("with %j, the health check says %s", async (env, cause) => {
  await expect(checkStorage(await open(env))).rejects.toThrow(new RegExp(`^Cannot write to s3://.*${cause}`));
});

describe("a deployment with media in S3, that may not call loopback addresses", () => {
  let deployment, admin;
  /** The tenant's. The deployment's own mark is under `live/0/`. */
  const objects = async () => {
    const { Contents = [] } = await ceph.s3.listObjectsV2({ Bucket, Prefix: "live/" });
    return Contents.filter(({ Key }) => !Key.startsWith("live/0/"));
  };

  beforeAll(async () => {
    const env = { ...ceph.env, INSULA_S3_PREFIX: "live/", INSULA_EGRESS_ALLOW: "" };
    deployment = await startDeployment({ mode: "single", env });
    const media = { previews: { enabled: true } };
    const settings = { registration_shared_secret: SHARED_SECRET, max_upload_bytes: MAX_BYTES, media };
    admin = await registerAdmin(await deployment.addServer(settings));
  }, START_TIMEOUT_MS);
  afterAll(() => deployment?.stop());

  test("serves files, ranges and thumbnails from the bucket, and frees what is deleted or refused", async () => {
    const bytes = randomBytes(MAX_BYTES);
    const file = await upload(admin, bytes, "video/mp4");
    expect((await download(admin, file)).bytes.equals(bytes)).toBe(true);
    expect((await download(admin, file, { headers: { range: "bytes=-5" } })).bytes).toEqual(
      bytes.subarray(-5),
    );
    const image = await upload(admin, await picture(64, 32).png().toBuffer(), "image/png");
    expect(await shapeOf(await thumbnail(admin, image))).toBe("png 32x16");
    const oversized = { body: Buffer.alloc(MAX_BYTES + 1), headers: { "transfer-encoding": "chunked" } };
    expect(await admin.request("POST", UPLOAD, oversized)).toBeError(413, "M_TOO_LARGE");
    expect([(await objects()).length, await unfinished()]).toEqual([3, []]);

    for (const media of [file, image]) await admin.delete(`/_synapse/admin/v1/media/${media}`);
    await eventually(async () => expect(await objects()).toEqual([]));
  });

  test("makes no connection to a denied address for a preview or for remote media", async () => {
    let connections = 0;
    const site = createServer((_, response) => response.end("<title>Private</title>")).on(
      "connection",
      () => connections++,
    );
    await once(site.listen(0, "127.0.0.1"), "listening");
    const { port } = site.address();
    try {
      for (const host of ["127.0.0.1", "localhost", "0x7f.1", "[::ffff:127.0.0.1]"]) {
        const query = { url: `http://${host}:${port}/` };
        expect(await admin.request("GET", "/_matrix/client/v1/media/preview_url", { query })).toBeError(
          502,
          "M_UNKNOWN",
        );
      }
      expect(await download(admin, `localhost:${port}/a`)).toBeError(502, "M_UNKNOWN");
      expect(connections).toBe(0);
    } finally {
      site.close();
    }
  });
});
