import type { VNode } from 'preact'
import type { Site } from '../../provider/index.ts'
import { SiteLabel } from '../parts/Identity.tsx'
import { Warning } from '../parts/Notice.tsx'
import { OriginCard } from '../parts/OriginCard.tsx'
import { useShell } from '../shell.ts'

export function Asker({ site }: { site: Site }): VNode {
  const hostOrigin = new URL(useShell().config.hostUrl).origin
  return (
    <>
      <OriginCard label="Asked by">
        <SiteLabel site={site} />
      </OriginCard>
      {site.reportedBy && site.reportedBy !== hostOrigin && (
        <Warning>
          {site.reportedBy} is not your Sparekey host, and may be making up the other address. Go on only if you trust
          it.
        </Warning>
      )}
    </>
  )
}
