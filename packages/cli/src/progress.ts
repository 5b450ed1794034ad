/** Shows long work on standard error: one line that is rewritten on a terminal, and elsewhere a line for each step. */
export class ProgressLine {
  #step: string | undefined;

  readonly show = (step: string, done: number, total: number | undefined): void => {
    const { stderr } = process;
    const begun = step !== this.#step;
    if (begun) this.end();
    this.#step = step;
    const title = `${step.charAt(0).toUpperCase()}${step.slice(1)}`;
    if (!stderr.isTTY) return begun ? void stderr.write(`${title}\n`) : undefined;
    const share = total ? ` of ${total.toLocaleString("en")} (${Math.floor((100 * done) / total)}%)` : "";
    stderr.write(`\r${title}${done > 0 || total ? `: ${done.toLocaleString("en")}${share}` : ""}`);
  };

  end(): void {
    if (this.#step !== undefined && process.stderr.isTTY) process.stderr.write("\n");
    this.#step = undefined;
  }
}
