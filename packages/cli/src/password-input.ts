import { createInterface } from "node:readline";
import { StartupError } from "@insula/runtime";

/** Asks twice on a terminal, without echo. From a pipe, takes the first line. */
export async function readPassword(): Promise<string> {
  const terminal = process.stdin.isTTY;
  const input = createInterface({ input: process.stdin, terminal, historySize: 0 });
  const lines = input[Symbol.asyncIterator]();

  async function ask(prompt: string): Promise<string> {
    if (terminal) process.stderr.write(prompt);
    const line = await lines.next();
    if (terminal) process.stderr.write("\n");
    if (line.done && terminal) throw new StartupError("Interrupted");
    return line.done ? "" : line.value.replace(/^\uFEFF/, "");
  }

  try {
    const password = await ask("Password: ");
    if (terminal && (await ask("Again: ")) !== password) throw new StartupError("The passwords differ");
    return password;
  } finally {
    input.close();
  }
}
