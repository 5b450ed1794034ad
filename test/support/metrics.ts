import { send } from "./http.ts";

/** Reads a replica's metrics. Gives a function that adds up the series whose name and labels begin with a text. */
export async function scrape({ opsUrl }) {
  const lines = (await send(opsUrl, "GET", "/metrics")).bytes.toString().split("\n");
  return (series) =>
    lines
      .filter((line) => line.startsWith(series))
      .reduce((total, line) => total + Number(line.split(" ").at(-1)), 0);
}
