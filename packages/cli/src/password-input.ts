import { createInterface } from "node:readline";
import { readOperatorText, StartupError } from "@insula/runtime";

/** Asks twice on a terminal, without echo. From a pipe, takes the first line. */
export async function readPassword(): Promise<string> {
  if (process.stdin.isTTY) return askTwice();
  const password = await readOperatorText("-", { firstLine: true });
  // Editors and shells add these unseen, and the user would then never be let in.
  if (/^\s|\s$|\p{Cc}/u.test(password)) {
    throw new StartupError(
      "The password has a space at one end, or a control character: remove it, or give it with --password",
    );
  }
  return password;
}

async function askTwice(): Promise<string> {
  const input = createInterface({ input: process.stdin, terminal: true, historySize: 0 });
  const lines = input[Symbol.asyncIterator]();

  async function ask(prompt: string): Promise<string> {
    process.stderr.write(prompt);
    const line = await lines.next();
    process.stderr.write("\n");
    if (line.done) throw new StartupError("Interrupted");
    return line.value;
  }

  try {
    const password = await ask("Password: ");
    if ((await ask("Again: ")) !== password) throw new StartupError("The passwords differ");
    return password;
  } finally {
    input.close();
  }
}
