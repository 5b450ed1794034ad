import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { INSULA, withoutInsulaSettings } from "../command.ts";

/** One Insula process, which can be ended and started again with the same ports. */
export class Replica {
  /** What went wrong that no test asked for. */
  deaths = [];
  #child;
  #expectedToEnd = false;

  constructor({ name, services, port, opsPort, program = INSULA, args, env, log }) {
    Object.assign(this, { name, services, port, opsPort, program, args, env, log });
  }

  get pid() {
    return this.#child?.pid;
  }

  async start() {
    await this.end("SIGKILL");
    const log = fs.openSync(this.log, "a");
    const ports = ["--port", String(this.port), "--ops-port", String(this.opsPort)];
    const child = spawn(process.execPath, [this.program, ...this.args, ...ports], {
      env: { ...withoutInsulaSettings(), ...this.env },
      stdio: ["ignore", "pipe", log],
    });
    fs.closeSync(log);
    this.#child = child;
    this.#expectedToEnd = false;
    await new Promise((resolve, reject) => {
      child.stdout.on("data", resolve);
      child.once("exit", (status, signal) => {
        const tail = fs.readFileSync(this.log, "utf8").trim().split("\n").slice(-8).join("\n");
        const death = `${this.name} ended with ${signal ?? `status ${status}`}:\n${tail}`;
        if (!this.#expectedToEnd || status > 0) this.deaths.push(death);
        reject(new Error(death));
      });
    });
  }

  async end(signal) {
    this.#expectedToEnd = true;
    if (this.#child?.kill(signal)) await once(this.#child, "exit");
  }

  errorLines() {
    const lines = fs.existsSync(this.log) ? fs.readFileSync(this.log, "utf8").split("\n") : [];
    return lines
      .filter((line) => /^{"level":"(error|fatal)"/.test(line))
      .map((line) => `${this.name}: ${line}`);
  }
}
