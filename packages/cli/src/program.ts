import { Argument, Command } from "commander";
import manifest from "../../../package.json" with { type: "json" };
import { ROUTES } from "./routes.ts";
import { SERVICE_NAMES, type ServiceName } from "./services.ts";
import { settingsOf, STORAGE_SETTINGS, withSettings } from "./setting-flags.ts";
import { addDatabaseCommands, addDoctorCommand, addTenantCommands } from "./tenant-commands.ts";

/** Each action imports its own code, so that `--help` and `routes` load no database driver. */
export function program(): Command {
  const insula = new Command("insula")
    .description(manifest.description)
    .version(manifest.version)
    .configureOutput({
      outputError: (text, write) =>
        write(
          `insula: ${text
            .replace(/^error: /, "")
            .trim()
            .replaceAll("\n", " ")}\n`,
        ),
    });

  const start = withSettings(insula.command("start"));
  start.description("run every service in one process").action(async () => {
    const commands = await import("./commands/start.ts");
    await commands.start(await settingsOf(start));
  });

  const serve = withSettings(insula.command("serve"));
  serve
    .description("run one replica of one service, over Postgres, NATS and Redis")
    .addArgument(new Argument("<service>", "the service to run").choices(SERVICE_NAMES))
    .action(async (service: ServiceName) => {
      const commands = await import("./commands/serve.ts");
      await commands.serve(service, await settingsOf(serve));
    });

  insula
    .command("routes")
    .description("print which service a proxy must send each path prefix to, longest first")
    .option("--json", "print JSON")
    .action(({ json }: { json?: boolean }) => {
      const width = ROUTES.reduce((widest, { prefix }) => Math.max(widest, prefix.length), 0);
      const lines = ROUTES.map(({ prefix, service }) => `${prefix.padEnd(width)}  ${service}`);
      process.stdout.write(`${json ? JSON.stringify(ROUTES, undefined, 2) : lines.join("\n")}\n`);
    });

  const migrate = withSettings(insula.command("migrate"), STORAGE_SETTINGS);
  migrate.option("--additive-only", "fail rather than apply a migration that older replicas cannot run on");
  migrate.description("bring the database's schema up to date").action(async () => {
    const commands = await import("./commands/migrate.ts");
    await commands.migrate(await settingsOf(migrate), migrate.getOptionValue("additiveOnly") === true);
  });

  addUserCommands(insula.command("user").description("manage accounts"));
  addTenantCommands(insula.command("tenant").description("manage the server names that are hosted"));
  addDatabaseCommands(
    insula.command("database").description("manage the databases that tenants are placed on"),
  );
  addDoctorCommand(insula);
  return insula;
}

function addUserCommands(user: Command): void {
  const create = user
    .command("create")
    .description("create an account")
    .argument("<user>", "a name such as alice, or a whole id such as @alice:example.org")
    .option("--password <password>", "without it, the password is asked for, or read from standard input")
    .option("--admin", "make the user an administrator of the tenant")
    .option("--server-name <name>", "the tenant, if there are several");
  withSettings(create, STORAGE_SETTINGS).action(
    async (name: string, options: { password?: string; admin?: boolean }) => {
      const commands = await import("./commands/user.ts");
      await commands.createAccount(name, options, await settingsOf(create));
    },
  );
}
