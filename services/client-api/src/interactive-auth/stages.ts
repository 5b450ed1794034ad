import { oauthStages } from "../account-pages/cross-signing.ts";
import { ssoStage } from "../sso/stage.ts";
import type { Stage } from "./stage.ts";
import { dummyStage } from "./stages/dummy.ts";
import { passwordStage } from "./stages/password.ts";
import { recaptchaStage } from "./stages/recaptcha.ts";
import { registrationTokenStage } from "./stages/registration-token.ts";
import { termsStage } from "./stages/terms.ts";
import { emailStage, phoneStage } from "./stages/threepid.ts";

export const STAGES: readonly Stage[] = [
  ...oauthStages,
  passwordStage,
  ssoStage,
  dummyStage,
  registrationTokenStage,
  recaptchaStage,
  termsStage,
  emailStage,
  phoneStage,
];

export function stageOf(type: string): Stage | undefined {
  return STAGES.find((stage) => stage.type === type);
}
