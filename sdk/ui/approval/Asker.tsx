import type { VNode } from 'preact'
import type { Site } from '../../provider/index.ts'
import { Icon } from '../parts/Icon.tsx'
import { SiteLabel } from '../parts/Identity.tsx'
import { Warning } from '../parts/Notice.tsx'
import { useShell } from '../shell.ts'

export function Asker({ site }: { site: Site }): VNode {
  const hostOrigin = new URL(useShell().config.hostUrl).origin
  return (
    <>
      <div class="card row">
        <span class="badge">
          <Icon name="globe" />
        </span>
        <span class="lines">
          <small>Asked by</small>
          <SiteLabel site={site} />
        </span>
      </div>
      {site.reportedBy && site.reportedBy !== hostOrigin && (
        <Warning>
          {site.reportedBy} is not your Sparekey host, and may be making up the other address. Go on only if you trust
          it.
        </Warning>
      )}
    </>
  )
}
