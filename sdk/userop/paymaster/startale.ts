import type { PaymasterOptions } from './createPaymaster.ts'
import { erc7677Paymaster } from './erc7677.ts'
import type { Paymaster } from './paymaster.ts'

/** ERC-7677 with another context, whose quotes bring gas limits and fees of their own. */
export function startalePaymaster(options: PaymasterOptions): Paymaster {
  const { policyId } = options
  return erc7677Paymaster(options, {
    contextFor: (payment) => ({
      // Paying before is not Startale's own, and a server's plain estimate fails on it: see estimateWithStub.
      calculateGasLimits: payment?.way !== 'prepaid',
      ...(payment && (payment.way === 'sponsored' ? { policyId } : { tokenAddress: payment.token })),
    }),
    // The context holds a policy or a token, never both. A server that needs both finds the policy here.
    query: { policyId },
  })
}
