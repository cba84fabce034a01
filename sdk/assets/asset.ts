import * as v from 'valibot'
import { tokenSchema } from '../chain/config.ts'

export const standards = ['erc20', 'erc721', 'erc1155'] as const

/** A token or a collection of NFTs, as its contract describes itself. Its names are outside text. */
export const assetSchema = v.object({ ...tokenSchema.entries, standard: v.picklist(standards) })
export type Asset = v.InferOutput<typeof assetSchema>
