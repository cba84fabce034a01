import { encodeBase64 } from 'ethers'
import * as v from 'valibot'
import { erc721, erc1155 } from '../../assets/index.ts'
import { type Address, RpcError, TransportError } from '../../chain/index.ts'
import { isRevert } from '../../chain/rpcErrors.ts'
import type { Context } from '../context.ts'
import type { MediaSources } from '../storage/assets.ts'
import { type Consent, ConsentNeededError, fetchMedia, type Media } from './fetchMedia.ts'

/** As much as could be loaded. Its texts are outside text. */
export interface NftDetails {
  name?: string
  description?: string
  /** Always a `data:` URL, so that showing it contacts nobody. Only for an `<img>`, where an SVG runs no script. */
  image?: string
  /** What the rest waits for. */
  needs?: Consent
  /** Why the rest could not be loaded. */
  fault?: string
}

const maxMetadataBytes = 1_000_000
const maxImageBytes = 5_000_000
const imageTypes = /^image\/(png|jpe?g|gif|webp|avif|svg\+xml)$/

const text = v.fallback(v.optional(v.string()), undefined)
const metadata = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ name: text, description: text, image: text, image_url: text, image_data: text }),
)

/** @throws If the node cannot be asked. */
export async function readNftDetails(
  { assets, networks }: Context,
  chainId: number,
  address: Address,
  id: bigint,
): Promise<NftDetails> {
  const node = networks.node(chainId)
  const isErc1155 = (await assets.describe(chainId, address))?.standard === 'erc1155'
  const reading = isErc1155 ? erc1155.read(node, address, 'uri', [id]) : erc721.read(node, address, 'tokenURI', [id])
  const link = await reading.catch((error) => {
    const isNodesFault = error instanceof TransportError || (error instanceof RpcError && !isRevert(error))
    if (isNodesFault) throw error
    return ''
  })
  if (!link) return { fault: 'Its contract gives no description or picture.' }
  return loadDetails(link, assets.record.current.value.mediaSources, isErc1155 ? id : undefined)
}

/** @param id Of an ERC-1155 NFT, whose links and texts may hold `{id}` in its place. */
export async function loadDetails(link: string, sources: MediaSources, id?: bigint): Promise<NftDetails> {
  const withId = (template: string): string =>
    id === undefined ? template : template.replaceAll('{id}', id.toString(16).padStart(64, '0'))
  let details: NftDetails = {}
  let part = 'description'
  try {
    const { bytes } = await fetchMedia(withId(link.trim()), sources, maxMetadataBytes)
    const parsed = v.safeParse(metadata, withId(new TextDecoder().decode(bytes)))
    if (!parsed.success) throw new Error('It is not a JSON object.')
    const { name, description, image, image_url, image_data } = parsed.output
    details = { name: clipped(name, 100), description: clipped(description, 1000) }

    part = 'picture'
    const imageLink = (image || image_url)?.trim()
    if (imageLink) details.image = imageUrl(await fetchMedia(imageLink, sources, maxImageBytes))
    else if (image_data)
      details.image = imageUrl({ type: 'image/svg+xml', bytes: new TextEncoder().encode(image_data) })
    return details
  } catch (error) {
    if (error instanceof ConsentNeededError) return { ...details, needs: error.consent }
    return { ...details, fault: `The ${part} was not loaded. ${(error as Error).message}` }
  }
}

function imageUrl({ type, bytes }: Media): string {
  // Storage buckets often name no type. Browsers tell bitmap formats apart by their bytes.
  const shownAs = /^$|\/octet-stream$/.test(type) ? 'image/png' : type
  if (!imageTypes.test(shownAs)) throw new Error('It is not an image.')
  return `data:${shownAs};base64,${encodeBase64(bytes)}`
}

function clipped(words: string | undefined, maxLength: number): string | undefined {
  const trimmed = words?.replaceAll('\r', '').trim()
  return trimmed && trimmed.length > maxLength ? `${trimmed.slice(0, maxLength)}…` : trimmed
}
