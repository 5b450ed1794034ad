import { autoJoin } from "./auto-join.ts";
import { nameAvailable, tokenValid } from "./checks.ts";
import { register } from "./register.ts";
import { getNonce, registerWithSecret } from "./shared-secret.ts";
import { tokenAdmin } from "./token-admin.ts";

export const endpoints = [register, nameAvailable, tokenValid, getNonce, registerWithSecret, ...tokenAdmin];
export const jobs = [autoJoin];
