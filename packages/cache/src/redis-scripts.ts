// Each script runs atomically, in one round trip: https://redis.io/docs/latest/develop/programmability/eval-intro/
// They are sent whole each time. They are short, and a restarted server then has nothing to be taught.

/** Keys: the head. Arguments: position, time to live. */
export const RAISE_HEAD = `
if tonumber(ARGV[1]) > tonumber(redis.call('HGET', KEYS[1], 'position') or 0) then
  redis.call('HSET', KEYS[1], 'position', ARGV[1])
  redis.call('PEXPIRE', KEYS[1], ARGV[2])
end`;

/**
 * Keys: the head, the namespace's generation. Arguments: a fresh name for whichever has none, time to live.
 * It begins with a write, which mostly changes nothing, so that it fails whenever raising the head would: a Redis
 * that is full, read-only or unable to save still answers reads.
 */
export const READ_HEAD = `
if redis.call('HSETNX', KEYS[1], 'epoch', ARGV[1]) == 1 then redis.call('PEXPIRE', KEYS[1], ARGV[2]) end
local generation = redis.call('GET', KEYS[2])
if not generation then
  generation = ARGV[1]
  redis.call('SET', KEYS[2], generation, 'PX', ARGV[2])
end
local head = redis.call('HMGET', KEYS[1], 'epoch', 'position')
return {generation .. head[1], head[2] or '0'}`;

/** Keys: the hash. Arguments: field, value, time to live. */
export const SET_FIELD = `
redis.call('HSET', KEYS[1], ARGV[1], ARGV[2])
redis.call('PEXPIRE', KEYS[1], ARGV[3])`;

/** Keys: the hashes. */
export const READ_HASHES = `
local hashes = {}
for i, key in ipairs(KEYS) do hashes[i] = redis.call('HGETALL', key) end
return hashes`;

/**
 * Keys: the bucket. Arguments: tokens a second, burst, time to live, tokens wanted.
 * The time is Redis's own, because the clocks of replicas differ.
 */
export const TAKE_TOKEN = `
local perSecond, burst, ttl, count = tonumber(ARGV[1]), tonumber(ARGV[2]), tonumber(ARGV[3]), tonumber(ARGV[4])
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)
local bucket = redis.call('HMGET', KEYS[1], 'tokens', 'at')
local refill = math.max(0, now - (bucket[2] or now)) * perSecond / 1000
local tokens = math.min(burst, (bucket[1] or burst) + refill)
if tokens < count - 1e-9 then return math.min(ttl, math.ceil((count - tokens) * 1000 / perSecond)) end
redis.call('HSET', KEYS[1], 'tokens', tokens - count, 'at', now)
redis.call('PEXPIRE', KEYS[1], ARGV[3])
return 0`;

/** Keys: the queue. Arguments: due time, member, time to live. */
export const SET_TIMER = `
redis.call('ZADD', KEYS[1], ARGV[1], ARGV[2])
redis.call('PEXPIRE', KEYS[1], ARGV[3])`;

/** Keys: the queue. Arguments: now, limit. */
export const TAKE_DUE_TIMERS = `
local due = redis.call('ZRANGEBYSCORE', KEYS[1], '-inf', ARGV[1], 'LIMIT', 0, ARGV[2])
if #due > 0 then redis.call('ZREMRANGEBYRANK', KEYS[1], 0, #due - 1) end
return due`;
