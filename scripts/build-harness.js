import "./build.js";
import { bundle } from "./bundle.js";

await bundle({ supervisor: "test/support/stack/supervisor.ts", bench: "test/bench/main.ts" }, "test/dist");
