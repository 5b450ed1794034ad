// A deployment with a past: its clock starts some days ago, and is moved on a day at a time while people use it.

import { startDeployment } from "../support/deployment.ts";
import { eventually, path } from "../support/index.ts";
import { upload } from "../support/media.ts";
import { operatorOf, throughReplica } from "../support/operator.ts";

const DAY_MS = 86_400_000;
const NAMES = ["ada", "bo", "cy", "dee", "eli", "fay", "gus"];

export const BUSY = "harbour.example";
export const BUSY_ENTRY = {
  hosts: ["matrix.harbour.example"],
  registration: "open",
  rate_limits: false,
  quotas: { users: 50, monthly_active_users: 36 },
  media: { quota_bytes: 20_000_001, cache_days: 7 },
  federation: { deny: ["spam.example"] },
};

export function startInThePast(days) {
  const clock = `let behind = ${days}; const now = Date.now;
    Date.now = () => now() - behind * ${DAY_MS}; process.on("SIGUSR2", () => behind--);`;
  const NODE_OPTIONS = `--import=data:text/javascript,${encodeURIComponent(clock)}`;
  return startDeployment({ mode: "single", env: { NODE_OPTIONS } });
}

/** Ends today. Gives the busy tenant's users. */
export async function liveThrough(deployment, days) {
  const [operator, [replica]] = [operatorOf(deployment), deployment.replicas];
  await operator.put(`/tenants/${BUSY}`, BUSY_ENTRY);
  const server = throughReplica(replica, BUSY);
  const [users, rooms] = [[], []];
  for (let day = 0; ; day++) {
    for (let n = 0; n <= (day * day) % 3; n++) {
      const name = `${NAMES[users.length % NAMES.length]}${users.length + 1}`;
      users.push(await server.register(name, { password: undefined }));
    }
    if (day % 3 !== 2) rooms.push(await users.at(-1).createRoom({ preset: "public_chat" }));
    for (const user of users.filter(
      (_, index) => index === 0 || (index * 3 + day) % 7 < (day % 7 < 5 ? 5 : 2),
    )) {
      await user.say(await user.join(rooms.at(-1)), "Good morning");
    }
    await upload(users[0], Buffer.alloc(150_000 * (1 + ((day * 5) % 7)), day));
    if (day === days) return users;

    process.kill(replica.pid, "SIGUSR2");
    // This is a job too, so the worker looks for due ones now and not at its next poll.
    await users[0].put(path`/profile/${users[0].userId}/displayname`, { displayname: `Ada, day ${day}` });
    const midnight = (Math.floor(Date.now() / DAY_MS) - days + day + 1) * DAY_MS;
    await eventually(async () => {
      const { jobs } = await operator.get("/jobs");
      return !jobs.some(({ kind, run_at: due }) => kind.includes("usage") && due <= midnight);
    });
  }
}
