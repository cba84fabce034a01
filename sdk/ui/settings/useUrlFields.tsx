import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import { type Endpoints, type TypedUrls, typedUrlsOf } from '../../wallet/networkSetup/endpoints.ts'
import { Button } from '../parts/Button.tsx'
import { Field } from '../parts/Field.tsx'

/** The fields for a network's URLs, with whom they will contact and a way back to `defaults`. */
export function useUrlFields(
  current: Partial<Endpoints>,
  defaults: Partial<Endpoints> | undefined,
): { fields: VNode; urls: TypedUrls } {
  const first = typedUrlsOf(current)
  const nodes = useSignal(first.nodes)
  const bundlers = useSignal(first.bundlers)
  const explorer = useSignal(first.explorer)
  const urls = { nodes: nodes.value, bundlers: bundlers.value, explorer: explorer.value }
  // Where there is no default bundler, the user's stays.
  const usual = defaults && { ...typedUrlsOf(defaults), ...(!defaults.bundlerUrl && { bundlers: urls.bundlers }) }

  function fill(typed: TypedUrls): void {
    nodes.value = typed.nodes
    bundlers.value = typed.bundlers
    explorer.value = typed.explorer
  }

  const hosts = new Set(
    `${urls.nodes} ${urls.bundlers}`.split(/\s+/).flatMap((url) => (URL.canParse(url) && new URL(url).host) || []),
  )
  const hasNoPublicBundler = defaults && !defaults.bundlerUrl
  const fields = (
    <>
      {hosts.size > 0 && (
        <p class="card">
          The wallet will contact <strong>{new Intl.ListFormat('en').format(hosts)}</strong>, who will see your IP
          address and your accounts. A node could lie about balances and fees.
        </p>
      )}
      <Field label="Node" kind="lines" value={nodes} hint="Any further line is a fallback." />
      <Field
        label="Bundler"
        kind="lines"
        value={bundlers}
        hint={
          hasNoPublicBundler
            ? 'We know of no public one here. Get a URL from an ERC-4337 provider, or run your own.'
            : 'The ERC-4337 service that takes your operations to the chain.'
        }
      />
      <Field label="Explorer" value={explorer} hint="Optional. Contacted only when you follow a link." />
      {usual && JSON.stringify(usual) !== JSON.stringify(urls) && (
        <Button look="link" onClick={() => fill(usual)}>
          Use the defaults
        </Button>
      )}
    </>
  )
  return { fields, urls }
}
