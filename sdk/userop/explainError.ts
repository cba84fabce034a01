import { RpcError } from '../chain/index.ts'
import { classifyOperationError, entryPointCodeOf, type OperationErrorKind } from './classifyError.ts'
import { PaymasterError } from './paymaster/PaymasterError.ts'
import { describeRevertData, revertDataIn } from './revertReason.ts'
import type { SmartAccount } from './smartAccount.ts'

const longestQuote = 200

/** Every code of EntryPoint v0.6, v0.7 and v0.8, then those of ERC-7769. `%` takes the server's or contract's reason. */
const sentences: Record<string, string> = {
  AA10: 'The account exists already. Prepare the operation again, without creating it.',
  AA13: 'The account could not be created. Check that its factory is on this network, or raise the verification gas limit.',
  AA14: "The factory creates another address than this account's. Check the factory, the first owner and the index.",
  AA15: "The factory did not create the account. Check the factory's address and data.",
  AA20: 'The account does not exist on this network yet. Prepare the operation again, with its factory.',
  AA21: 'The account cannot pay the fee. Add funds to it, or choose a lower fee.',
  AA22: 'The signature has expired or is not valid yet. Wait until it is due, or sign again.',
  AA23: 'The account refused the operation%. Check that this key may do this, or raise the verification gas limit.',
  AA24: 'The account does not accept the signature. Sign with its current owner, for this network.',
  AA25: "The nonce is not the account's next one. See whether an earlier operation has landed, then prepare this one again.",
  AA26: 'Checking the operation takes more gas than it allows. Raise the verification gas limit.',
  AA30: 'The paymaster does not exist on this network. Check its address, or pay the fee another way.',
  AA31: "The paymaster's deposit is too low for the fee. Tell its operator, or pay the fee another way.",
  AA32: "The paymaster's offer has expired or is not valid yet. Ask it for a new one.",
  AA33: 'The paymaster refused the operation%. Check its terms, or pay the fee another way.',
  AA34: "The paymaster's signature does not match the operation. Ask it for a new offer, and change nothing afterwards.",
  AA36: "The paymaster's check takes more gas than the operation allows. Raise the paymaster's verification gas limit.",
  AA40: "The account's and the paymaster's checks take more gas than allowed. Raise the verification gas limit.",
  AA41: "Too little gas is left for the paymaster's check. Raise the verification gas limit.",
  AA50: 'The paymaster could not collect its payment%. Check the balance and allowance of the token that pays the fee.',
  AA51: 'The operation costs more than was reserved for it. Raise its gas limits.',
  AA90: 'The bundle names nobody to receive its fees. Use another bundler, or tell its operator.',
  AA91: "The bundle's fees could not be paid out. Use another bundler, or tell its operator.",
  AA92: 'A function was called that only the EntryPoint itself may call. Send the operation through handleOps.',
  AA93: "The paymaster's data is too short. Ask the paymaster for a new offer, for this EntryPoint.",
  AA94: 'A gas limit or price is too large for the EntryPoint. Lower it.',
  AA95: "The bundle has too little gas for this operation's limits. Lower them, or send fewer calls at once.",
  AA96: "The signature aggregator's address is not valid. Check the account's aggregator, or use another bundler.",
  AA97: 'Only the EntryPoint may create the account this way. Create it with an operation.',
  AA98: "The paymaster's address is zero. Give its real address, or leave the paymaster out.",
  AA99: "The data that creates the account is too short. Start it with the factory's address.",
  '-32500': 'The operation failed validation%. Check the account and its key, then prepare it again.',
  '-32501': 'The paymaster refused the operation%. Check its terms, or pay the fee another way.',
  '-32502': "Checking this operation breaks the bundlers' rules%. Use another key, or send it without a bundler.",
  '-32503': 'The operation is not valid yet, or expires too soon. Wait until it is due, or prepare it again.',
  '-32504':
    'The bundler is limiting these requests, or this paymaster or factory. Try again later, or use another bundler.',
  '-32505':
    'The paymaster or factory has too little stake for this bundler. Tell its operator, or use another bundler.',
  '-32506': "The bundler does not support this account's signature aggregator. Use a bundler that does.",
  '-32507': "The account's or the paymaster's signature is not valid. Sign with the current owner, for this network.",
  '-32508':
    "The paymaster's deposit does not cover all its pending operations. Try again later, or pay the fee another way.",
  '-32521': 'The calls would fail%. Check their amounts and data, and what the account holds.',
  '-32602': 'The bundler does not accept a field of the operation%. Correct it, then try again.',
}

/** These come under codes that would give the wrong advice. */
const sentencesByKind: Partial<Record<OperationErrorKind, string>> = {
  nonceHeld:
    'An earlier operation of this account is still pending. Wait for it, or replace it at a fee at least 10% higher.',
  underpriced: 'The fee is below what the bundler asks now. Prepare the operation again, or choose a higher fee.',
  tooLarge: 'The operation is larger than the bundler takes. Send fewer calls at once, or lower its gas limits.',
}

/**
 * What went wrong with an operation and what to do, ending in the code. Other errors keep their own message.
 * @param account Words its own errors, if it can.
 */
export function explainOperationError(error: unknown, account?: Pick<SmartAccount, 'explainRevert'>): string {
  // Its quotes are cut short already.
  if (error instanceof PaymasterError) return error.message
  if (!(error instanceof RpcError)) return shorten(error instanceof Error ? error.message : String(error))

  const kind = classifyOperationError(error)
  const entryPointCode = entryPointCodeOf(error)
  const data = revertDataIn(error)
  const sentence = (data && account?.explainRevert?.(data)) || sentenceFor(error, kind, entryPointCode)
  if (!sentence) return shorten(error.message)

  const reason = shorten(reasonOf(error)).replace(/\.$/, '')
  const code = entryPointCode ?? (error.code === 413 ? 'HTTP 413' : error.code)
  return `${sentence.replace(/%(?=\.)/, () => reason && `: ${reason}`)} (${code})`
}

function sentenceFor(error: RpcError, kind: OperationErrorKind, entryPointCode?: string): string | undefined {
  if (/maximum number of (parallel|queued)|^max operations/i.test(error.message) && kind !== 'reverts') {
    return 'The account has as many pending operations as the bundler takes. Wait for one to land.'
  }
  if (kind === 'nonceHeld') return sentencesByKind[kind]
  const implied = { nonceUsed: 'AA25', alreadyDeployed: 'AA10', reverts: '-32521' }[kind as string]
  return sentences[entryPointCode ?? implied ?? ''] ?? sentencesByKind[kind] ?? sentences[error.code]
}

/** The contract's reason if the error has one, or else the server's words without their preamble. */
function reasonOf(error: RpcError): string {
  const data = revertDataIn(error)
  if (data) return describeRevertData(data)
  return error.message
    .replace(/^.*?(with reason:|execution reverted:?)\s*/s, '')
    .replace(/^AA\d\d (postOp )?revert(ed)?( \(or OOG\))?:?\s*/, '')
    .replace(/^0x$/, '')
}

function shorten(text: string): string {
  return text.length > longestQuote ? `${text.slice(0, longestQuote)}…` : text
}
