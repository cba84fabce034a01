import type { IncomingMessage, RequestListener } from 'node:http'
import { isPageFile, readPageFile } from '../pages/pageFiles.ts'
import { pageHeaders } from '../pages/pageHeaders.ts'
import { type ChartAnswer, priceAnswer } from './answers.ts'
import type { Prices } from './followPrices.ts'
import { parsePrice } from './parsePrice.ts'
import { prefersHtml } from './prefersHtml.ts'

type Sources = { dist?: string; prices(): Prices; charts(): ChartAnswer }
type Reply = { status: number; type?: string; body?: string | Buffer }

const methods = 'GET, HEAD, OPTIONS'
const headers = {
  ...pageHeaders,
  // All of it is public, and nothing here takes a credential.
  'Access-Control-Allow-Origin': '*',
  'Access-Control-Allow-Headers': '*',
  Allow: methods,
  Vary: 'Accept',
}

export function createHandler(sources: Sources): RequestListener {
  return async (request, response) => {
    const { status, type, body } = await answer(request, sources).catch(({ message }: Error) => refusal(500, message))
    response.writeHead(status, { ...headers, ...(type && { 'Content-Type': type }) }).end(body)
  }
}

async function answer({ method, url = '/', headers }: IncomingMessage, sources: Sources): Promise<Reply> {
  if (method === 'OPTIONS') return { status: 204 }
  if (method !== 'GET' && method !== 'HEAD') return refusal(405, 'The gas oracle answers GET requests only.')
  const [path = '', ...query] = url.split('?')
  const asked = new URLSearchParams(query.join('?')).getAll('price')

  const wantsPage = path === '/' && asked.length === 0 && prefersHtml(headers.accept)
  const file = wantsPage ? 'index.html' : path.slice(1)
  if (isPageFile(file)) {
    const found = await readPageFile('gas-oracle', file, sources.dist)
    return found ? { status: 200, ...found } : refusal(503, 'The page is not built. Run: npm run build -- gas-oracle')
  }
  if (path !== '/' && path !== '/blocks') return refusal(404, 'There is no such page; the prices are at /.')

  if (asked.length > 1) return refusal(400, 'Ask for one price at a time.')
  let price: bigint | undefined
  try {
    price = asked.map(parsePrice)[0]
  } catch (error) {
    return refusal(400, (error as Error).message)
  }
  const prices = sources.prices()
  if (prices.samples.length === 0) return refusal(503, 'The blocks have not been read yet; try again shortly.')
  return json(200, path === '/' ? priceAnswer(prices, price) : sources.charts())
}

function refusal(status: number, error: string): Reply {
  return json(status, { error })
}

function json(status: number, value: object): Reply {
  return { status, type: 'application/json', body: `${JSON.stringify(value)}\n` }
}
