import { deactivate, finishDeactivation } from "./deactivate.ts";
import { changePassword } from "./password.ts";
import { whoami } from "./whoami.ts";

export const endpoints = [whoami, changePassword, deactivate];
export const jobs = [finishDeactivation];
