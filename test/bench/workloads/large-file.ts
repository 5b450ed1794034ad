import { createHash, randomBytes } from "node:crypto";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { json } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { hasCeph, startCeph } from "../../support/ceph.ts";
import { startDeployment } from "../../support/deployment.ts";
import { DOWNLOAD, UPLOAD } from "../../support/media.ts";

const MEGABYTE = 1024 * 1024;
const MEGABYTES = 1024;

/** A gigabyte goes up to one media replica, and comes down again. */
export async function largeFile(bench) {
  const [{ user }] = await bench.clients(1);
  return upAndDown(user);
}
largeFile.insulaOnly = true;

/** The same, on a deployment like the target's whose media is in Ceph. */
export async function largeFileInS3(bench) {
  if (!hasCeph) {
    console.error("It is left out: install ceph-mon, ceph-osd and radosgw");
    return {};
  }
  const [{ user }] = await bench.clients(1);
  const { mode } = user.server.deployment;
  const ceph = await startCeph();
  let deployment;
  try {
    deployment = await startDeployment({
      mode,
      env: ceph.env,
      services: ["client-api", "media"],
      replicas: 1,
    });
    return await upAndDown(await (await deployment.addServer()).register());
  } finally {
    await Promise.all([deployment?.stop(), ceph.stop()]);
  }
}
largeFileInS3.insulaOnly = true;

async function upAndDown({ server, token }) {
  await server.configure({ max_upload_bytes: MEGABYTES * MEGABYTE });
  const { port, pid } = server.deployment.replicas.find(({ services }) => services.includes("media"));
  const target = {
    host: "127.0.0.1",
    port,
    headers: { host: server.name, authorization: `Bearer ${token}` },
  };

  async function upload(megabytes) {
    const [block, hash] = [randomBytes(MEGABYTE), createHash("sha1")];
    function* blocks() {
      for (let index = 0; index < megabytes; index++) {
        const numbered = Buffer.from(block).fill(String(index), 0, 16);
        hash.update(numbered);
        yield numbered;
      }
    }
    const outgoing = request({ ...target, method: "POST", path: UPLOAD });
    outgoing.setHeader("content-length", megabytes * MEGABYTE);
    const [[response]] = await Promise.all([once(outgoing, "response"), pipeline(blocks, outgoing)]);
    return { media: (await json(response)).content_uri.slice("mxc://".length), digest: hash.digest("hex") };
  }

  async function download({ media, digest }) {
    const [response] = await once(request({ ...target, path: `${DOWNLOAD}/${media}` }).end(), "response");
    const hash = createHash("sha1");
    for await (const chunk of response) hash.update(chunk);
    if (hash.digest("hex") !== digest) throw new Error("The file did not come back as it was sent");
  }

  // Loads the code, which is not what is measured.
  await download(await upload(1));
  const before = memoryOf(pid, "VmRSS");
  const figures = {};
  async function measure(name, transfer) {
    // Starts the kernel's record of the peak afresh.
    writeFileSync(`/proc/${pid}/clear_refs`, "5");
    const began = performance.now();
    const result = await transfer();
    figures[`${name} MB a second`] = (MEGABYTES * 1000) / (performance.now() - began);
    figures[`${name} adds MB`] = memoryOf(pid, "VmHWM") - before;
    return result;
  }
  const file = await measure("upload", () => upload(MEGABYTES));
  await measure("download", () => download(file));
  return figures;
}

function memoryOf(pid, field) {
  return (
    Number(new RegExp(`^${field}:\\s+(\\d+)`, "m").exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1]) /
    1024
  );
}
