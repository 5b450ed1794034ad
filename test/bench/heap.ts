/** The targets start each replica with a handler for this signal. */
export function collectGarbage(replicas) {
  for (const { pid } of replicas) process.kill(pid, "SIGUSR2");
}

export const liveHeap = (read) => read("nodejs_heap_size_used_bytes") + read("nodejs_external_memory_bytes");
