import * as fs from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build, stop } from "esbuild";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** Each workspace package resolves its own exports: an install from a git URL does not have pnpm's links. */
const workspace = {
  name: "workspace",
  setup(bundler) {
    const manifests = new Map(
      ["packages", "services"]
        .flatMap((group) =>
          fs.readdirSync(join(ROOT, group)).map((name) => join(ROOT, group, name, "package.json")),
        )
        .filter(fs.existsSync)
        .map((manifest) => [JSON.parse(fs.readFileSync(manifest, "utf8")).name, manifest]),
    );
    bundler.onResolve({ filter: /^@insula\// }, ({ path }) => ({
      path: createRequire(manifests.get(path.split("/", 2).join("/"))).resolve(path),
    }));
  },
};

/** A server that is running may still load a chunk of an earlier build. A package must hold none. */
const STALE_KEPT_MS = process.env.npm_lifecycle_event === "prepare" ? 0 : 24 * 60 * 60_000;

const FOR_BROWSERS = { minify: true, target: "es2022", loader: { ".html": "copy", ".svg": "copy" } };

/** `browserEntries` are bundled with their libraries, for a browser to load. */
export async function bundle(entryPoints, folder, { browserEntries = [], plugins = [] } = {}) {
  const outdir = join(ROOT, folder);
  const shared = {
    absWorkingDir: ROOT,
    outdir,
    bundle: true,
    format: "esm",
    logLevel: "error",
    write: false,
  };
  const builds = await Promise.all([
    build({ ...shared, ...FOR_BROWSERS, entryPoints: browserEntries }),
    build({
      ...shared,
      entryPoints,
      plugins: [workspace, ...plugins],
      packages: "external",
      splitting: true,
      platform: "node",
      target: "node20",
      sourcemap: true,
    }),
  ]);
  // esbuild's process would otherwise stay for as long as the server that this one goes on to run.
  await stop();
  fs.mkdirSync(outdir, { recursive: true });
  const stale = new Set(fs.readdirSync(outdir).map((name) => join(outdir, name)));
  for (const { path, contents, text } of builds.flatMap(({ outputFiles }) => outputFiles)) {
    if (stale.delete(path) && fs.readFileSync(path).equals(contents)) continue;
    fs.writeFileSync(path, contents, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
  }
  for (const path of stale) {
    if (Date.now() - fs.statSync(path).mtimeMs >= STALE_KEPT_MS) fs.rmSync(path, { recursive: true });
  }
}
