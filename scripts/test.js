await import("./install.js");
await import("./build-harness.js");
const { run } = await import("jest");
await run(process.argv.slice(2));
// matrix-js-sdk never clears the timer of a request's deadline, which would keep jest for minutes.
process.stdout.write("", () => process.stderr.write("", () => process.exit()));
