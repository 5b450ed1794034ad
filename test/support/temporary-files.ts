import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

/** Gives a function that writes a file and returns its path. The files are removed after the tests. */
export function temporaryFiles() {
  const folder = mkdtempSync(join(tmpdir(), "insula-files-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (name: string, content: string | Uint8Array) => {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
    return path;
  };
}
