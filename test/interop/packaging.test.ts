import * as fs from "node:fs";
import { join } from "node:path";
import { launch, ROOT } from "../support/command.ts";
import { send } from "../support/http.ts";
import { timelineOf } from "../support/index.ts";
import { expectCleanEnd, useStartCommand } from "../support/start-command.ts";

const INSTALL_TIMEOUT_MS = 400_000;
const FLAGS = ["--open-registration", "--ops-port", "0"];
const NOBODY = { uid: 65_534, gid: 65_534 };

// The scratch folder's mode is 0700, like root's home.
const scratch = useStartCommand();
const openScratch = useStartCommand();

async function run(cwd, ...command) {
  const { status, stdout, stderr } = await launch(command, { cwd }).ended;
  if (status !== 0) throw new Error(`${command.join(" ")} failed:\n${stdout}${stderr}`);
  return stdout;
}

/** A repository of the working tree as it is now, with nothing that git ignores. */
async function commitWorkingTree(folder) {
  const files = await run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const file of files.split("\0").filter((name) => name && fs.existsSync(join(ROOT, name)))) {
    fs.cpSync(join(ROOT, file), join(folder, file));
  }
  await run(folder, "git", "init", "-q");
  await run(folder, "git", "add", "-A");
  await run(folder, "git", "-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "-qm", "All");
  return folder;
}

async function install(folder, source) {
  fs.mkdirSync(folder);
  fs.writeFileSync(join(folder, "package.json"), "{}");
  await run(folder, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);
  return join(folder, "node_modules/.bin/insula");
}

async function expectConsole({ output }) {
  const [, url] = /The web console is at (\S+) and its token is in data\/operator-token\n/.exec(
    output.stdout,
  );
  const page = (await send(url, "GET", "/")).bytes.toString();
  const files = [...page.matchAll(/(?:href|src)="(.+?)"/g)].map(([, name]) => send(url, "GET", `/${name}`));
  expect((await Promise.all(files)).map(({ status }) => status)).toEqual([200, 200, 200]);
}

async function expectToCarryAMessage(server) {
  await expectConsole(server);
  const [alice, bob] = [await server.register(), await server.register()];
  const roomId = await bob.join(await alice.createRoom({ preset: "public_chat" }));
  await alice.say(roomId, "installed");
  await bob.syncUntil((sync) => timelineOf(sync, roomId).some(({ content }) => content.body === "installed"));
  expectCleanEnd(await server.stop());
}

test(
  "the packed tarball installs elsewhere, and carries a message for an ordinary user",
  async () => {
    const { folder } = openScratch;
    await run(ROOT, "npm", "pack", "--pack-destination", folder);
    const [tarball] = fs.readdirSync(folder);
    const program = await install(join(folder, "app"), join(folder, tarball));

    const account = process.getuid() === 0 ? NOBODY : {};
    if (account.uid) fs.chownSync(folder, account.uid, account.gid);
    // Node itself may be in root's home.
    fs.copyFileSync(process.execPath, join(folder, "node"));
    const command = [join(folder, "node"), program, "start"];
    await expectToCarryAMessage(await openScratch.start(FLAGS, { command, ...account }));

    expect(await run(folder, program, "tenant", "list")).toMatch(/^localhost +active/m);
    expect(fs.statSync(join(folder, "data/postgres")).uid).toBe(account.uid ?? process.getuid());
  },
  INSTALL_TIMEOUT_MS,
);

test(
  "a git URL installs below a private folder, and carries a message",
  async () => {
    const repository = await commitWorkingTree(join(scratch.folder, "repository"));
    const program = await install(join(scratch.folder, "app"), `git+file://${repository}`);
    await expectToCarryAMessage(await scratch.start(FLAGS, { command: [program, "start"] }));
  },
  INSTALL_TIMEOUT_MS,
);

test(
  "npm start on a fresh clone installs what it needs, and carries a message",
  async () => {
    const cwd = await commitWorkingTree(join(scratch.folder, "clone"));
    await expectToCarryAMessage(await scratch.start(FLAGS, { command: ["npm", "start", "--"], cwd }));
    const again = await launch(["npm", "run", "-s", "insula", "--", "tenant", "list"], { cwd }).ended;
    expect(again).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^localhost +active/m),
      stderr: "",
    });
    expect(await run(cwd, "git", "status", "--porcelain")).toBe("");
  },
  INSTALL_TIMEOUT_MS,
);
