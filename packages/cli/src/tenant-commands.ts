import { type Command, InvalidArgumentError } from "commander";
import type { Invocation } from "./commands/operate.ts";
import { settingsOf, STORAGE_SETTINGS, withSettings } from "./setting-flags.ts";

const changing = (): Promise<typeof import("./commands/tenant.ts")> => import("./commands/tenant.ts");
const reports = (): Promise<typeof import("./commands/tenant-reports.ts")> =>
  import("./commands/tenant-reports.ts");

const bridges = (): Promise<typeof import("./commands/bridges.ts")> => import("./commands/bridges.ts");
const transfers = (): Promise<typeof import("./commands/tenant-transfers.ts")> =>
  import("./commands/tenant-transfers.ts");
const databases = (): Promise<typeof import("./commands/database.ts")> => import("./commands/database.ts");

/** A command that does what a route of the operator API does. `usage` is its name and its arguments. */
function operation(
  parent: Command,
  usage: string,
  description: string,
  load: () => Promise<(invocation: Invocation) => Promise<void>>,
): Command {
  const command = parent.command(usage).description(description).option("--json", "print JSON, for scripts");
  return withSettings(command, [...STORAGE_SETTINGS, "mediaDir"]).action(async () => {
    const run = await load();
    await run({ args: command.args, options: command.opts(), settings: await settingsOf(command) });
  });
}

function count(text: string): number {
  if (!/^[1-9]\d{0,3}$/.test(text)) throw new InvalidArgumentError("It takes a whole number from 1 to 9999.");
  return Number(text);
}

export function addTenantCommands(tenant: Command): void {
  const add = operation.bind(undefined, tenant);
  const placed = ["--database <name>", "the database to place it on (default: main)"] as const;
  const limit = ["--limit <count>", "print at most this many (default: 100)", count] as const;

  add(
    "create <name>",
    "create a tenant with the deployment's defaults",
    async () => (await changing()).create,
  )
    .option("--host <hosts...>", "further Host values that it answers for")
    .option("--if-missing", "if it exists, leave it as it is and succeed")
    .option(...placed);
  add(
    "apply <file>",
    "create the tenants in a YAML or JSON file (- is standard input), or replace their hosts and settings",
    async () => (await changing()).apply,
  );
  add("list", "list the tenants and what they use", async () => (await reports()).list);
  add("get <name>", "print a tenant as a tenant file, secrets included", async () => (await reports()).get);
  add(
    "suspend <name>",
    "turn away its clients and peers, and keep its data",
    async () => (await changing()).suspend,
  ).option("--reason <text>", "what its users are told");
  add("resume <name>", "end a suspension", async () => (await changing()).resume);

  add(
    "add-bridge <name> <file>",
    "register an application service from its registration file, or replace the one of that id",
    async () => (await bridges()).add,
  );
  add("remove-bridge <name> <id>", "remove an application service", async () => (await bridges()).remove);
  add(
    "delete <name>",
    "delete it for good: its rows, keys, cache entries and media",
    async () => (await transfers()).remove,
  )
    .option("--confirm <name>", "its name again, in place of the question")
    .option("--database-lost", "if its database does not answer, leave the rows there and delete the rest");
  add(
    "export <name> <file>",
    "write it to one archive, with its media and keys (- is standard output)",
    async () => (await transfers()).exportArchive,
  );
  add(
    "import <file>",
    "create a tenant from an archive (- is standard input)",
    async () => (await transfers()).importArchive,
  ).option(...placed);
  add("move <name> <database>", "move its rows to another database", async () => (await transfers()).move);
  add("tasks [name]", "list moves, imports and deletions", async () => (await transfers()).tasks).option(
    ...limit,
  );

  add("keys <name>", "list its signing keys", async () => (await reports()).keys);
  add(
    "rotate-key <name>",
    "sign with a new key, and publish the last as an old one",
    async () => (await changing()).rotateKey,
  );
  add(
    "import-key <name> <file>",
    "sign with the key in a .signing.key file of Synapse",
    async () => (await changing()).importKey,
  );

  add("usage <name>", "print what it has used, day by day", async () => (await reports()).usage).option(
    "--days <count>",
    "how many days, today included (default: 30)",
    count,
  );
  add("users <name>", "list its accounts", async () => (await reports()).users).option(
    "--search <text>",
    "part of a user name or a display name",
  );
  add("jobs [name]", "list background jobs", async () => (await reports()).jobs).option(...limit);
  add(
    "failing [name]",
    "list the servers that deliveries fail to reach",
    async () => (await reports()).failing,
  ).option(...limit);
  add("audit [name]", "list what operators have done, newest first", async () => (await reports()).audit)
    .option("--admins", "list what the tenant's own administrators have done instead")
    .option(...limit);
}

export function addDatabaseCommands(database: Command): void {
  const add = operation.bind(undefined, database);
  add("list", "list the databases and their sizes", async () => (await databases()).list);
  add(
    "add <name> <url>",
    "add an empty database, or change the URL of one (- reads the URL from standard input)",
    async () => (await databases()).add,
  );
  add("remove <name>", "stop using a database that holds no tenant", async () => (await databases()).remove);
}

export function addDoctorCommand(insula: Command): void {
  operation(
    insula,
    "doctor [tenant]",
    "check the databases, bus, cache and storage, and a tenant as other servers see it",
    async () => (await import("./commands/doctor.ts")).doctor,
  );
}
