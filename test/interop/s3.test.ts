import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, request as post } from "node:http";
import { Readable } from "node:stream";
import { checkStorage, openStorage } from "../../packages/media/src/index.ts";
import { loadSettings, systemClock } from "../../packages/runtime/src/index.ts";
import { registerAdmin, SHARED_SECRET } from "../support/accounts.ts";
import { startCeph } from "../support/ceph.ts";
import { queryDatabase } from "../support/database.ts";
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

describe("with a server that answers unlike Ceph", () => {
  const name = { tenantId: 1, object: "ab".repeat(16) };
  let server, other, answer;
  beforeAll(async () => {
    server = createServer((request, response) => {
      request.resume().on("end", () => {
        const [status, xml] = answer(`${request.method} ${request.url}`);
        response.writeHead(status, { etag: '"1"' }).end(xml);
      });
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    other = await open({ INSULA_S3_ENDPOINT: `http://127.0.0.1:${server.address().port}` });
  });
  afterAll(() => (server.closeAllConnections(), server.close()));

  test("an error inside a 200 fails the upload, which is aborted", async () => {
    const seen = [];
    answer = (request) => {
      seen.push(request);
      if (request.includes("?uploads")) return [200, "<Result><UploadId>7</UploadId></Result>"];
      return [200, request.startsWith("POST") ? "<Error><Code>InvalidPart</Code></Error>" : ""];
    };
    await expect(other.put(name, Readable.from([Buffer.alloc(6_000_000)]))).rejects.toThrow("InvalidPart");
    expect(seen.at(-1)).toMatch(/^DELETE .*uploadId=7/);
  });

  test("a tenant is deleted though uploads may not be listed, and the last page has an empty token", async () => {
    const deleted = [];
    answer = (request) => {
      if (request.includes("uploads")) return [403, "<Error><Code>AccessDenied</Code></Error>"];
      if (request.includes("continuation-token")) return [400, "<Error><Code>InvalidArgument</Code></Error>"];
      if (request.startsWith("DELETE")) return (deleted.push(request), [204, ""]);
      const object = `<Contents><Key>1/ab/${name.object.slice(2)}</Key></Contents>`;
      return [200, `<Result>${object}<NextContinuationToken></NextContinuationToken></Result>`];
    };
    await other.deleteTenant(1);
    expect(deleted).toEqual([expect.stringContaining("/1/ab/")]);
  });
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

  test(
    "frees the parts of an upload during which it was killed",
    async () => {
      const headers = { authorization: `Bearer ${admin.token}`, "content-length": MAX_BYTES };
      const cutOff = post(`${admin.server.url}${UPLOAD}`, { method: "POST", headers }).on(
        "error",
        () => undefined,
      );
      cutOff.write(Buffer.alloc(6_000_000));
      await eventually(async () => expect(await unfinished()).toHaveLength(1));
      await deployment.restartAll("SIGKILL");
      cutOff.destroy();
      expect(await unfinished()).toHaveLength(1);
      await queryDatabase({ deployment }, "UPDATE jobs SET run_at = 0 WHERE kind = 'media-abandon'");
      await eventually(async () => expect(await unfinished()).toEqual([]));
    },
    START_TIMEOUT_MS,
  );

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
