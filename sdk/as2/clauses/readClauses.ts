import { ZeroHash } from 'ethers'
import type { Address, Hex, NodeClient } from '../../chain/index.ts'
import { signatureRequests } from '../requests/calls.ts'
import { signatureRequestsAddress } from '../requests/contracts.generated.ts'
import { paymentClausesAddress, timeClausesAddress } from './contracts.generated.ts'
import { fromLabel } from './label.ts'
import { type PaymentTerms, payments } from './paymentTerms.ts'
import { type TimeTerms, times } from './timeTerms.ts'

const states = ['none', 'open', 'signed', 'declined', 'cancelled', 'expired'] as const

export interface Clause<Terms> {
  /** What the request commits to. */
  hash: Hex
  /** Undefined until someone attaches them. */
  terms: Terms | undefined
  /** The checker, worker or supervisor, if the request does not ask them to sign. */
  nonSigners: Address[]
}

export interface RequestClauses {
  /** The request's. Checks and entries are taken only when it is `signed`. */
  status: (typeof states)[number]
  payment: Clause<PaymentTerms> | undefined
  time: Clause<TimeTerms> | undefined
}

/** The clauses that a request commits to, if any. */
export async function readClauses(node: NodeClient, requestId: Hex): Promise<RequestClauses> {
  const [status, [paymentHash, timeHash]] = await Promise.all([
    signatureRequests.read(node, signatureRequestsAddress, 'statusOf', [requestId]),
    signatureRequests.read(node, signatureRequestsAddress, 'clausesOf', [requestId]),
  ])

  async function nonSignersAmong(...parties: Address[]): Promise<Address[]> {
    const distinct = [...new Set(parties)]
    const signs = await Promise.all(
      distinct.map((party) => signatureRequests.read(node, signatureRequestsAddress, 'isSigner', [requestId, party])),
    )
    return distinct.filter((_, place) => !signs[place])
  }

  async function readPayment(hash: Hex): Promise<Clause<PaymentTerms>> {
    const [terms, changedAt] = await payments.read(node, paymentClausesAddress, 'termsOf', [requestId])
    if (changedAt === 0) return { hash, terms: undefined, nonSigners: [] }
    return { hash, terms: { ...terms, unit: fromLabel(terms.unit) }, nonSigners: await nonSignersAmong(terms.checker) }
  }

  async function readTime(hash: Hex): Promise<Clause<TimeTerms>> {
    const [terms, changedAt] = await times.read(node, timeClausesAddress, 'termsOf', [requestId])
    if (changedAt === 0) return { hash, terms: undefined, nonSigners: [] }
    return { hash, terms, nonSigners: await nonSignersAmong(terms.worker, terms.supervisor) }
  }

  const [payment, time] = await Promise.all([
    paymentHash === ZeroHash ? undefined : readPayment(paymentHash),
    timeHash === ZeroHash ? undefined : readTime(timeHash),
  ])
  return { status: states[status] as RequestClauses['status'], payment, time }
}
