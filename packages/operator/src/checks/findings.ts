import { z } from "zod";

export const Finding = z.object({
  check: z.string(),
  result: z.enum(["ok", "warning", "failed"]),
  detail: z.string().describe("What was seen"),
  fix: z.string().optional().describe("What to do about it"),
});

export type Finding = z.output<typeof Finding>;

export const passed = (check: string, detail: string): Finding => ({ check, result: "ok", detail });

export const warned = (check: string, detail: string, fix: string): Finding => ({
  check,
  result: "warning",
  detail,
  fix,
});

export const failed = (check: string, detail: string, fix: string): Finding => ({
  check,
  result: "failed",
  detail,
  fix,
});
