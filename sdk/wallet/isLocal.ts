import type { Site } from '../provider/index.ts'

const localHosts = [
  /(^|\.)(localhost|local|internal|lan|home\.arpa)\.?$/,
  // A name without a dot is looked up on the user's own network.
  /^[^.[]+\.?$/,
  /^(0|10|100\.(6[4-9]|[7-9]\d|1[01]\d|12[0-7])|127|169\.254|172\.(1[6-9]|2\d|3[01])|192\.168)(\.\d+)+$/,
  /^\[(::|f[c-e])/,
]

/** Whether the URL names this computer or its network. */
export function isLocal({ hostname }: URL): boolean {
  return localHosts.some((pattern) => pattern.test(hostname))
}

/** Only such a site may aim the wallet at this computer or its network. */
export function isLocalSite({ origin, reportedBy = origin }: Site): boolean {
  return isLocal(new URL(origin)) && isLocal(new URL(reportedBy))
}
