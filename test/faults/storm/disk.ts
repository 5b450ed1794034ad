import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { cleanUpAfterwards } from "../../support/abandonment.ts";

const MEGABYTES = 48;

/** A small file system for media. Only root can mount one: for others `canFill` is false, and it is a plain folder. */
export function smallDisk() {
  const folder = fs.mkdtempSync(join(tmpdir(), "insula-disk-"));
  const canFill =
    spawnSync("mount", ["-t", "tmpfs", "-o", `size=${MEGABYTES}m`, "tmpfs", folder]).status === 0;
  const ballast = join(folder, "ballast");
  return {
    folder,
    canFill,
    fill() {
      try {
        fs.appendFileSync(ballast, Buffer.alloc((MEGABYTES + 1) << 20));
      } catch (error) {
        if (error.code === "ENOSPC") return;
        throw error;
      }
      throw new Error("The disk did not fill");
    },
    empty: () => fs.rmSync(ballast),
    remove: cleanUpAfterwards('umount -l "$1"; rm -rf "$1"', folder),
  };
}
