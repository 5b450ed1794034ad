import { execFile, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import {
  closeSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { S3 } from "@aws-sdk/client-s3";
import { cleanUpAfterwards } from "./abandonment.ts";
import { eventually } from "./eventually.ts";
import { freePort } from "./servers.ts";

export const hasCeph = ["ceph-mon", "ceph-osd", "radosgw"].every((name) => existsSync(`/usr/bin/${name}`));

/** A real S3 server: Ceph's gateway over one monitor and one store in memory, all on loopback. */
export async function startCeph() {
  if (!hasCeph) throw new Error("This needs Debian's ceph-mon, ceph-osd and radosgw");
  const folder = mkdtempSync("/tmp/insula-ceph-");
  const [fsid, monitorPort, port] = [randomUUID(), await freePort(), await freePort()];
  const monitor = `[v2:127.0.0.1:${monitorPort}]`;
  const config = join(folder, "ceph.conf");
  writeFileSync(
    config,
    `[global]
      fsid = ${fsid}
      mon host = ${monitor}
      public addr = 127.0.0.1
      cluster addr = 127.0.0.1
      ms bind msgr1 = false
      ms mon client mode = crc
      auth cluster required = none
      auth service required = none
      auth client required = none
      run dir = ${folder}
      crash dir = ${folder}
      log file = ${folder}/$name.log
      mon cluster log file = ${folder}/cluster.log
      mon data = ${folder}/mon
      osd data = ${folder}/osd
      rgw data = ${folder}
      osd objectstore = memstore
      memstore device bytes = ${8 * 1024 ** 3}
      osd pool default size = 1
      osd pool default pg num = 1
      osd pool default pgp num = 1
      osd pool default pg autoscale mode = off
      osd crush chooseleaf type = 0
      paxos propose interval = 0.02
      paxos min wait = 0.01
      rgw frontends = beast endpoint=127.0.0.1:${port}
      rgw enable lc threads = false
    `.replaceAll(/^ +/gm, ""),
  );
  const pids = join(folder, "pids");
  const stop = cleanUpAfterwards('kill -9 $(cat "$1"); rm -rf "$2"', pids, folder);
  const run = (program, ...args) =>
    promisify(execFile)(program, ["-c", config, ...args], { timeout: 60_000 });
  const errors = openSync(join(folder, "errors"), "a");
  function launch(program, ...args) {
    const child = spawn(program, ["-c", config, "-f", ...args], { stdio: ["ignore", "ignore", errors] });
    writeFileSync(pids, `${child.pid}\n`, { flag: "a" });
  }

  const credentials = { accessKeyId: "insula", secretAccessKey: randomUUID() };
  const endpoint = `http://127.0.0.1:${port}`;
  const s3 = new S3({ endpoint, credentials, region: "us-east-1", forcePathStyle: true, maxAttempts: 1 });
  try {
    const map = join(folder, "monmap");
    await run("monmaptool", "--create", "--addv", "a", monitor, "--fsid", fsid, map);
    await run("ceph-mon", "--mkfs", "-i", "a", "--monmap", map);
    launch("ceph-mon", "-i", "a");
    const osd = randomUUID();
    await run("ceph", "osd", "new", osd);
    mkdirSync(join(folder, "osd"));
    await run("ceph-osd", "--mkfs", "-i", "0", "--osd-uuid", osd);
    launch("ceph-osd", "-i", "0");
    const keys = ["--access-key", credentials.accessKeyId, "--secret", credentials.secretAccessKey];
    await run("radosgw-admin", "user", "create", "--uid", "insula", "--display-name", "Insula", ...keys);
    launch("radosgw", "-n", "client.rgw");
    await eventually(() => s3.createBucket({ Bucket: "media" }), 30_000);
  } catch (error) {
    const said = readFileSync(join(folder, "errors"), "utf8");
    await stop();
    throw new Error(`Ceph did not start: ${error.message}\n${said}`);
  } finally {
    closeSync(errors);
  }
  const env = {
    INSULA_S3_ENDPOINT: endpoint,
    INSULA_S3_BUCKET: "media",
    INSULA_S3_ACCESS_KEY_ID: credentials.accessKeyId,
    INSULA_S3_SECRET_ACCESS_KEY: credentials.secretAccessKey,
  };
  return { s3, env, stop: () => stop().finally(() => s3.destroy()) };
}
