import type { Site } from '../provider/index.ts'

/** Whom a site's requests are counted against. */
export type OriginOf = (site: Site) => string

/**
 * The origin that can be held to what a site asks. Any page can claim to host any dapp, so only the user's own host
 * is believed.
 */
export function accountableOrigin({ origin, reportedBy }: Site, hostUrl: string | undefined): string {
  return reportedBy && reportedBy !== (hostUrl && new URL(hostUrl).origin) ? reportedBy : origin
}
