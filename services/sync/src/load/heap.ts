import { setFlagsFromString } from "node:v8";

const MANY_POLLS = 1000;

let isTight = false;

/**
 * V8 lets the heap grow to four times what is alive before it collects. Long-polls outlive the young generation, so
 * many of them fill all of that. A process with few keeps the default, which costs less CPU.
 */
export function fitHeapTo(polls: number): void {
  if (isTight || polls < MANY_POLLS) return;
  isTight = true;
  setFlagsFromString("--heap-growing-percent=10");
}
