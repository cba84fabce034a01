import Papa from 'papaparse'
import { formatAmount, type Network } from '../../chain/index.ts'
import type { Transfer } from '../../wallet/history/format.ts'
import { type ActivityItem, timeOf } from '../../wallet/history/merge.ts'
import { assetName } from '../approval/assetText.ts'
import { summarise } from '../approval/describeEffect.ts'
import { verdicts } from '../home/ActivityCard.tsx'
import { explorerPage } from '../parts/explorerPage.ts'
import { plural, visible } from '../parts/text.ts'
import { describeEffects, describeLine, effectsIn, type Wording } from './describeLine.ts'
import { type Landing, landingOf } from './landingOf.ts'

const columns = [
  'Time (UTC)',
  'Status',
  'Description',
  'Direction',
  'Amount',
  'Asset',
  'Asset address',
  'NFT id',
  'From',
  'To',
  'Fee',
  'Fee currency',
  'Site',
  'Reason',
  'Block',
  'Operation',
  'Transaction',
  'Explorer',
] as const
type Cells = Partial<Record<(typeof columns)[number], string | bigint>>

/** papaparse's own pattern lets leading spaces, full-width signs and a second line through. */
const startsFormula = /^[\s"]*[=+\-@＝＋－＠]/

/** A line for each transfer, or one for a row that has none. A fee is on its row's first line, so the column adds up. */
export function activityCsv(items: readonly ActivityItem[], network: Network, wording: Wording): string {
  const data = items.flatMap((item) => {
    const { fee, ...row } = rowCells(item, network, wording)
    const transfers = (item.line?.transfers ?? []).map((transfer) => transferCells(transfer, wording))
    return [{ ...fee, ...transfers[0] }, ...transfers.slice(1)].map((own: Cells) =>
      columns.map((column) => toCell(own[column] ?? row[column])),
    )
  })
  // The byte-order mark makes spreadsheets read it as UTF-8.
  return `\uFEFF${Papa.unparse([[...columns], ...data], { escapeFormulae: startsFormula })}\r\n`
}

/** A spreadsheet that splits at semicolons ignores the quotes, and would start a cell after one or after a line break. */
function toCell(value: string | bigint | undefined): string {
  return visible(String(value ?? '')).replace(/[;\n]/g, ' ')
}

function rowCells(item: ActivityItem, network: Network, wording: Wording): Cells & { fee?: Cells } {
  const { entry, line } = item
  const landing = landingOf(item)
  const { blockNumber, transactionHash, operationHash } = landing
  const outcome = line && entry?.outcome.state === 'refused' ? undefined : entry?.outcome
  const state = outcome?.state ?? (line?.operation?.success === false ? 'failed' : 'confirmed')
  const reason = outcome && 'reason' in outcome ? outcome.reason : line?.reason
  const omission = line?.omitted && `Not in this file: ${plural(line.omitted, 'more transfer')}.`
  return {
    'Time (UTC)': new Date(timeOf(item)).toISOString().slice(0, 19).replace('T', ' '),
    Status: state === 'pending' ? 'Pending' : verdicts[state],
    Description:
      line && !outcome ? describeLine(line, wording).title : summarise(describeEffects(effectsIn(item), wording)),
    Site: entry?.site?.origin,
    Reason: [reason, omission].filter(Boolean).join(' '),
    Block: blockNumber,
    Operation: operationHash,
    Transaction: transactionHash,
    Explorer: explorerPage(network, 'tx', transactionHash),
    fee: feeCells(landing, wording),
  }
}

/** What the account paid, so nothing for a sponsored operation. */
function feeCells({ fee, paymaster, tokenFee }: Landing, { currency, assetAt }: Wording): Cells | undefined {
  if (!tokenFee)
    return fee === undefined || paymaster ? undefined : { Fee: formatAmount(fee), 'Fee currency': currency }
  const known = assetAt(tokenFee.token)
  if (known?.standard !== 'erc20') return { Fee: tokenFee.amount, 'Fee currency': `raw units of ${tokenFee.token}` }
  return { Fee: formatAmount(tokenFee.amount, known.decimals), 'Fee currency': assetName(known) }
}

function transferCells({ asset, from, to, amount, id }: Transfer, { account, currency, assetAt }: Wording): Cells {
  const direction = from === to ? 'Self' : to === account ? 'In' : 'Out'
  const cells = { Direction: direction, From: from, To: to, 'Asset address': asset, 'NFT id': id }
  if (!asset) return { ...cells, Amount: formatAmount(amount), Asset: currency }
  const known = assetAt(asset)
  if (id !== undefined) return { ...cells, Amount: amount, Asset: assetName(known) }
  if (known?.standard !== 'erc20') return { ...cells, Amount: amount, Asset: `raw units of ${assetName(known)}` }
  return { ...cells, Amount: formatAmount(amount, known.decimals), Asset: assetName(known) }
}
