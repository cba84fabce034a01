import { openAsBlob } from 'node:fs'
import { stat } from 'node:fs/promises'
import { parseArgs } from 'node:util'
import { fileProofFormat, formatOf, hashBlob } from '../../sdk/as2/index.ts'
import { createNodeClient } from '../../sdk/chain/index.ts'
import { blameNode } from '../node/nodeFaults.ts'
import { inert, inertJson } from './as2Escape.ts'
import { verifyFile } from './as2VerifyFile.ts'
import type { GivenFile, Report } from './as2VerifyReport.ts'
import { verifyRequest } from './as2VerifyRequest.ts'
import { formatRows } from './formatRows.ts'
import { readNodeUrl } from './readUrl.ts'

const help = `Usage: sparekey as2 verify PROOF [DOCUMENT...] [--node-url URL] [--json]

Checks a proof file from the notary against the chain, and exits with 0 only if it is proved.
A request's proof is proved if everyone signed, and each DOCUMENT is one of its originals or signed copies.
A batch's proof is proved if someone certified a batch that holds the one DOCUMENT.
Either names addresses, not people: see that they are the ones that you expect.

${formatRows([
  ['--node-url URL', 'A JSON-RPC node that you trust (or set ETHEREUM_URL)'],
  ['--json', 'Print one JSON object'],
])}`

const options = { 'node-url': { type: 'string' }, json: { type: 'boolean' } } as const
/** More than any proof may have, so a file that is cut here is refused for its size. */
const mostProofBytes = 2_000_000

export async function run(args: string[]): Promise<void> {
  if (args.includes('--help') || args.includes('-h')) return console.log(help)
  const { values, positionals } = parse(args)
  const [proofPath, ...documentPaths] = positionals
  if (!proofPath) throw new Error('Name the proof file; see sparekey as2 verify --help.')
  const nodeUrl = readNodeUrl(values['node-url'])
  const node = createNodeClient(nodeUrl)

  async function verify(path: string): Promise<Report> {
    const proof = new Uint8Array(await (await open(path)).slice(0, mostProofBytes).arrayBuffer())
    const files: GivenFile[] = []
    for (const name of documentPaths) files.push({ name, ...(await hashBlob(await open(name))) })
    return (formatOf(proof) === fileProofFormat ? verifyFile : verifyRequest)(node, proof, files).catch(
      blameNode(nodeUrl),
    )
  }

  const { problems, facts, rows } = await verify(proofPath).catch(
    (error: Error): Report => ({ problems: [error.message], facts: {}, rows: [] }),
  )
  const proved = problems.length === 0
  if (!proved) process.exitCode = 1
  if (values.json) return console.log(inertJson({ proved, problems, ...facts }))
  console.log(proved ? 'Proved.' : `Not proved. ${inert(problems.join(' '))}`)
  if (rows.length > 0) console.log(formatRows(rows.map(([name, value]) => [name, inert(value)])))
}

function parse(args: string[]): ReturnType<typeof parseArgs<{ options: typeof options; allowPositionals: true }>> {
  try {
    return parseArgs({ args, options, allowPositionals: true })
  } catch (error) {
    throw new Error(`${(error as Error).message.split(/\.\s/)[0]}; see sparekey as2 verify --help.`)
  }
}

async function open(path: string): Promise<Blob> {
  const found = await stat(path).catch(() => undefined)
  if (!found?.isFile()) throw new Error(found ? `${path} is not a file.` : `There is no file ${path}.`)
  return openAsBlob(path)
}
