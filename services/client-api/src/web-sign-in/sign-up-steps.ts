// A sign-up in the browser takes the same stages as one through POST /register.
import type { Reply } from "@insula/http";
import type { Visit } from "@insula/http/pages";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import type { Flow, Proof } from "../interactive-auth/sessions.ts";
import { dummyStage } from "../interactive-auth/stages/dummy.ts";
import { termsStage } from "../interactive-auth/stages/terms.ts";
import { registrationFlows, requireRegistration } from "../registration/policy.ts";
import { storeRegistration } from "../registration/store.ts";
import { createNewcomer, Newcomer, requireWelcome } from "../sso/newcomers.ts";
import { providerOf } from "../sso/providers.ts";
import { SIGN_UP } from "./paths.ts";
import { signBrowserIn } from "./signed-in.ts";
import { stagePages } from "./stages.ts";

const SignUp = z.object({
  localpart: z.string(),
  password: z.string().optional(),
  newcomer: Newcomer.optional(),
  next: z.string(),
});

type SignUp = z.output<typeof SignUp>;

const steps = stagePages({
  path: `${SIGN_UP}/steps`,
  name: "register",
  description: "create an account",
  request: SignUp,
  finish,
});

export const signUpStepPages = steps.endpoints;

export function beginSignUp(visit: Visit, signUp: SignUp): Promise<Reply> {
  return steps.begin(visit, stagesFor(visit.tenant, signUp), signUp);
}

function stagesFor(tenant: Tenant, { newcomer }: SignUp): Flow {
  const [flow = []] = registrationFlows(tenant);
  const vouchedFor = newcomer && providerOf(tenant, newcomer.providerId).new_accounts === "always";
  return flow.filter((type) => (vouchedFor ? type === termsStage.type : type !== dummyStage.type));
}

/** Registration may have been closed since the sign-up began. */
async function finish(visit: Visit, signUp: SignUp, proof: Proof): Promise<Reply> {
  const { tenant } = visit;
  const { localpart, password, newcomer, next } = signUp;
  if (newcomer === undefined) requireRegistration(tenant);
  else requireWelcome(tenant, providerOf(tenant, newcomer.providerId));
  const userId = await (newcomer === undefined
    ? storeRegistration(tenant, { localpart, password }, proof)
    : createNewcomer(tenant, localpart, newcomer, proof));
  return signBrowserIn(visit, userId, next);
}
