/** `read`, shared among callers for `ms` after it began. A failure is not kept. For few keys only. */
export function cached<Key, Value>(ms: number, read: (key: Key) => Promise<Value>): (key: Key) => Promise<Value> {
  const known = new Map<Key, { until: number; value: Promise<Value> }>()
  return (key) => {
    const entry = known.get(key)
    if (entry && performance.now() < entry.until) return entry.value
    const value = read(key)
    known.set(key, { until: performance.now() + ms, value })
    value.catch(() => known.get(key)?.value === value && known.delete(key))
    return value
  }
}
