#!/usr/bin/env node
import { describeError } from "@insula/runtime";
import { program } from "./program.ts";

try {
  await program().parseAsync();
} catch (error) {
  process.stderr.write(`insula: ${describeError(error).replaceAll(/\s*\n\s*/g, " ")}\n`);
  process.exitCode = 1;
}
// A stop that gave up on a step may have left a socket or a timer behind.
process.stdout.write("", () => process.stderr.write("", () => process.exit()));
