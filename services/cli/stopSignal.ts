/** Aborts when the user, the terminal or the system asks this process to end. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController()
  // Not `once`: npm repeats a Ctrl-C, and the second must not interrupt saving.
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, () => controller.abort())
  // Nor must writing to a terminal that has closed.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {})

  // To the user npm is the devnet, but npm cannot pass on SIGKILL, and does not pass on SIGHUP.
  if (['start', 'example', 'npx'].includes(process.env.npm_lifecycle_event ?? '')) {
    const parent = process.ppid
    setInterval(() => process.ppid !== parent && controller.abort(), 100).unref()
  }
  return controller.signal
}
