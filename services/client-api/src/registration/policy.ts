import { type Medium, reachableMedia } from "@insula/accounts/threepids";
import { forbidden } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import type { Flow } from "../interactive-auth/sessions.ts";
import { THREEPID_STAGES } from "../interactive-auth/stages/threepid.ts";

export function requireRegistration({ settings }: Tenant): void {
  if (settings.registration === "closed") throw forbidden("Registration is closed on this server");
  if (!settings.password_login) throw forbidden("This server has no passwords: use single sign-on");
}

/**
 * Every flow ends in a stage of its own, so that a client is never done before it has given its address. The one with
 * both addresses begins as the phone's alone does, and that stage tells them apart.
 */
export function registrationFlows(tenant: Tenant): Flow[] {
  const { recaptcha, terms, registration, registration_requires: required } = tenant.settings;
  const first = [
    ...(registration === "token" ? ["m.login.registration_token"] : []),
    ...(recaptcha ? ["m.login.recaptcha"] : []),
    ...(terms ? ["m.login.terms"] : []),
  ];
  const reachable = reachableMedia(tenant);
  const optional = [[], ...reachable.map((medium) => [medium]), ...(reachable.length > 1 ? [reachable] : [])];
  return (required.length > 0 ? [required] : optional).map((media) => [...first, ...endingFor(media)]);
}

function endingFor(media: readonly Medium[]): Flow {
  // The email comes last, since its link takes the user away from the client.
  const ordered = (["msisdn", "email"] as const).filter((medium) => media.includes(medium));
  return ordered.length > 0 ? ordered.map((medium) => THREEPID_STAGES[medium]) : ["m.login.dummy"];
}
