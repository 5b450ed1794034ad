import { authenticateUser } from "@insula/accounts";
import type { Endpoint, Service, ServiceContext } from "@insula/http";
import { measureUsage } from "@insula/operator/usage";
import { retryInviteJob } from "@insula/rooms/creation";
import { type JobHandler, runJobs } from "@insula/tenants";
import * as accountData from "./account-data/index.ts";
import * as accountPages from "./account-pages/index.ts";
import * as account from "./account/index.ts";
import * as admin from "./admin/index.ts";
import * as aliases from "./aliases/index.ts";
import * as applicationServices from "./application-services/index.ts";
import * as calls from "./calls/index.ts";
import * as devices from "./devices/index.ts";
import * as discovery from "./discovery/index.ts";
import * as encryption from "./encryption/index.ts";
import * as ephemeral from "./ephemeral/index.ts";
import * as filters from "./filters/index.ts";
import * as interactiveAuth from "./interactive-auth/index.ts";
import * as keyBackup from "./key-backup/index.ts";
import * as login from "./login/index.ts";
import * as mediaAdmin from "./media-admin/index.ts";
import * as membership from "./membership/index.ts";
import * as moderation from "./moderation/index.ts";
import * as notifications from "./notifications/index.ts";
import * as oauth from "./oauth/index.ts";
import * as people from "./people/index.ts";
import * as profiles from "./profiles/index.ts";
import * as pushRules from "./push-rules/index.ts";
import * as reading from "./reading/index.ts";
import * as redactions from "./redactions/index.ts";
import * as registration from "./registration/index.ts";
import * as relations from "./relations/index.ts";
import * as reports from "./reports/index.ts";
import * as roomCreation from "./room-creation/index.ts";
import * as roomDirectory from "./room-directory/index.ts";
import * as search from "./search/index.ts";
import * as roomSnapshot from "./room-snapshot/index.ts";
import * as sending from "./sending/index.ts";
import * as serverNotices from "./server-notices/index.ts";
import * as spaces from "./spaces/index.ts";
import * as sso from "./sso/index.ts";
import * as terms from "./terms/index.ts";
import * as threadSubscriptions from "./thread-subscriptions/index.ts";
import * as threading from "./threading/index.ts";
import * as threepids from "./threepids/index.ts";
import * as webSignIn from "./web-sign-in/index.ts";

/** What a folder's index.ts exports. */
interface Feature {
  readonly endpoints: readonly Endpoint[];
  readonly jobs?: readonly JobHandler[];
}

/** Where two paths match a request, the earlier one answers. */
const FEATURES: readonly Feature[] = [
  discovery,
  registration,
  login,
  webSignIn,
  sso,
  oauth,
  accountPages,
  interactiveAuth,
  devices,
  account,
  threepids,
  terms,
  moderation,
  admin,
  mediaAdmin,
  serverNotices,
  encryption,
  keyBackup,
  accountData,
  filters,
  pushRules,
  notifications,
  ephemeral,
  roomCreation,
  membership,
  sending,
  aliases,
  roomDirectory,
  spaces,
  reading,
  roomSnapshot,
  redactions,
  relations,
  threading,
  threadSubscriptions,
  search,
  profiles,
  people,
  reports,
  calls,
  applicationServices,
];

export async function start({ platform, tenants }: ServiceContext): Promise<Service> {
  await runJobs(platform, tenants, [...FEATURES.flatMap(({ jobs = [] }) => jobs), measureUsage]);
  // Apart from the rest, so that servers that do not answer hold up no other job.
  await runJobs(platform, tenants, [retryInviteJob]);
  return {
    endpoints: FEATURES.flatMap(({ endpoints }) => endpoints),
    authenticators: { user: authenticateUser },
  };
}
