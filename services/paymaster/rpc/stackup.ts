// The one method that the `userop` package's verifyingPaymaster sends. It takes its gas limits from the answer.

import { namedParams } from '../../rpc/namedParams.ts'
import type { Dialect } from './dialect.ts'
import { contextSchema, fieldsOf, paymentOf } from './erc7677.ts'
import * as params from './params.ts'

const readParams = namedParams({
  userOperation: params.operation,
  entryPoint: params.entryPoint,
  context: contextSchema,
})

export const stackup: Dialect = {
  async pm_sponsorUserOperation(list, { quoter, authorize }) {
    const { userOperation, entryPoint, context } = readParams(list)
    const access = await authorize('paymaster:sponsor', { policyId: context.policyId })
    const request = { access, operation: userOperation, version: entryPoint, estimate: true }
    return fieldsOf(await quoter.sign(request, paymentOf(context, request)), request)
  },
}
