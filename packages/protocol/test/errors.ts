import { MatrixError } from "../src/index.ts";

/** The status and code that a call fails with, as in "400 M_BAD_JSON". */
export function failureOf(call: () => unknown) {
  try {
    call();
  } catch (error) {
    if (error instanceof MatrixError) return `${error.status} ${error.errcode}`;
    throw error;
  }
  return "no failure";
}
