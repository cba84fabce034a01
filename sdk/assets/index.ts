export { type Asset, assetSchema } from './asset.ts'
export { erc20, erc721, erc1155 } from './contracts.ts'
export { type Movement, movementsIn } from './movements.ts'
export { readAsset } from './readAsset.ts'
