import { toQuantity } from '../../chain/index.ts'
import { chainIdFor, defineMethod, ignoredParams } from './method.ts'

export const chainId = defineMethod(ignoredParams, (context, { site }) => toQuantity(BigInt(chainIdFor(context, site))))

export const netVersion = defineMethod(ignoredParams, (context, { site }) => String(chainIdFor(context, site)))
