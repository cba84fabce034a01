import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import { useMemo } from 'preact/hooks'
import { readCertifiedFiles } from 'sparekey/as2'
import type { Address } from 'sparekey/chain'
import { Action } from '../page/Action.tsx'
import { Alert } from '../page/Alert.tsx'
import { Button } from '../page/Button.tsx'
import type { Dapp, Report } from '../page/dapp.ts'
import { saveFile } from '../page/saveFile.ts'
import { formatTime } from '../page/text.ts'
import { toCsv } from '../page/toCsv.ts'
import { useLive } from '../page/useLive.ts'
import { forgetFiles, readKeptFiles } from './keptFiles.ts'
import { OwnFile } from './OwnFile.tsx'
import { rememberEvents } from './ownEvents.ts'

const pageLength = 10n

/** What the connected account has certified, newest first. */
export function OwnFiles({ dapp }: { dapp: Dapp }): VNode {
  const account = dapp.wallets.account.value
  return (
    <section class="card panel" aria-label="Your files">
      {account ? (
        <Counted key={account} dapp={dapp} account={account} />
      ) : (
        <p class="quiet">Connect a wallet to see the files that its account has signed.</p>
      )}
    </section>
  )
}

function Counted({ dapp, account }: { dapp: Dapp; account: Address }): VNode {
  const { value, error } = useLive(dapp, account, () => readCertifiedFiles(dapp.node, account, { limit: 0n }))
  return (
    <>
      {error && <Alert>{error}</Alert>}
      {!value && !error && <progress aria-label="Loading" />}
      {value?.total === 0n && (
        <p class="quiet">
          This account has signed no file yet. <a href="#/files">Drop one to sign it.</a>
        </p>
      )}
      {value && value.total > 0n && <Pages dapp={dapp} account={account} total={value.total} />}
    </>
  )
}

function Pages({ dapp, account, total }: { dapp: Dapp; account: Address; total: bigint }): VNode {
  const skipped = useSignal(0n)
  const forgettings = useSignal(0)
  const eventsBackTo = useMemo(() => rememberEvents(dapp.node, account), [total])
  const end = total > skipped.value ? total - skipped.value : total
  const start = end > pageLength ? end - pageLength : 0n

  const rows = useLive(dapp, `${start}-${end}/${forgettings.value}`, async () => {
    const { items } = await readCertifiedFiles(dapp.node, account, { start, limit: end - start })
    const kept = await readKeptFiles(items.map(({ hash }) => hash))
    return items.map((record, place) => ({ record, kept: kept[place] })).reverse()
  })
  // Apart from the rows, which a node without old logs can still give.
  const events = useLive(dapp, `${start}/${total}`, () => eventsBackTo(start))
  const error = rows.error ?? events.error

  async function exportAll(report: Report): Promise<void> {
    const all = await eventsBackTo(0n, (count) => report(`Read ${count} of ${total}`))
    const kept = await readKeptFiles(all.map(({ hash }) => hash))
    const lines = all.map(({ isBatch, hash, size, time, blockNumber, transactionHash }, place) => [
      formatTime(time),
      // A cell holds 32,767 characters.
      (kept[place]?.names.join(' / ') ?? '').slice(0, 32_000),
      ...(isBatch ? ['', '', hash, size] : [hash, size, '', '']),
      blockNumber,
      transactionHash,
    ])
    const head = ['Time', 'Name', 'SHA-256', 'Bytes', 'Batch root', 'Files', 'Block', 'Transaction']
    saveFile('signed files.csv', toCsv([head, ...lines]))
  }

  async function forget(): Promise<void> {
    await forgetFiles()
    forgettings.value++
  }

  function turn(by: bigint): void {
    skipped.value = total - end + by
  }

  return (
    <>
      <h2>{`${total - end + 1n} to ${total - start} of ${total}, newest first`}</h2>
      {error && <Alert>{error}</Alert>}
      {!events.value && !error && <progress aria-label="Finding the transactions" />}
      <ol class="records own-files" aria-label="Signed files">
        {rows.value?.map(({ record, kept }) => {
          const event = events.value?.find(({ index, hash }) => index === record.index && hash === record.hash)
          return <OwnFile key={`${record.index}`} record={record} kept={kept} event={event} />
        })}
      </ol>
      <div class="row">
        {end < total && <Button onClick={() => turn(-pageLength)}>Newer</Button>}
        {start > 0n && <Button onClick={() => turn(pageLength)}>Older</Button>}
        <Action work={exportAll}>Export all as CSV</Action>
      </div>
      <details>
        <summary class="quiet">Names and proofs are kept in this browser only</summary>
        <p class="quiet">A batch’s proofs cannot be made again. Save them before you forget them.</p>
        <Action work={forget}>Forget all names and proofs</Action>
      </details>
    </>
  )
}
