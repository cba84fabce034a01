import { readFile, realpath } from 'node:fs/promises'
import { createServer, type IncomingMessage, type Server, type ServerResponse, STATUS_CODES } from 'node:http'
import { extname, join, sep } from 'node:path'
import { closeServers, listenOnLoopback } from '../ports/listenOnLoopback.ts'

export type StaticServer = { port: number; stop(): Promise<void> }

type Options = {
  folder: string
  /** 0 for a free one. */
  port: number
  /** Sent with every response, errors included. */
  headers: Record<string, string>
  /** Paths that are answered from memory, whatever the folder holds. */
  generated?: Record<string, () => string>
}

type Reply = { status: number; type: string; body: string | Buffer }

const TEXT = 'text/plain; charset=utf-8'
const mediaTypes: Record<string, string> = {
  '.css': 'text/css; charset=utf-8',
  '.html': 'text/html; charset=utf-8',
  '.ico': 'image/x-icon',
  '.js': 'text/javascript; charset=utf-8',
  '.json': 'application/json',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.txt': TEXT,
  '.wasm': 'application/wasm',
  '.woff2': 'font/woff2',
}

/** Serves a folder's files on loopback. */
export async function startStaticServer(options: Options): Promise<StaticServer> {
  const { port, servers } = await listenOnLoopback(options.port, () => createStaticServer(options))
  return {
    port,
    async stop() {
      const closed = closeServers(servers)
      for (const server of servers) server.closeAllConnections()
      await closed
    },
  }
}

function createStaticServer(options: Options): Server {
  function send(response: ServerResponse, { status, type, body }: Reply): void {
    response.writeHead(status, {
      ...options.headers,
      Allow: 'GET, HEAD',
      'Cache-Control': 'no-cache',
      'Content-Type': type,
      'Content-Length': Buffer.byteLength(body),
    })
    response.end(body)
  }

  // Left alone, Node answers a missing Host, an unknown Expect and an unreadable request without our headers.
  return createServer({ requireHostHeader: false })
    .on('request', async (request, response) => send(response, await answer(request, options)))
    .on('checkExpectation', (_request, response) => send(response, refusal(417)))
    .on('clientError', (error: NodeJS.ErrnoException, socket) => {
      if (!socket.writable) return void socket.destroy()
      const status = error.code === 'HPE_HEADER_OVERFLOW' ? 431 : 400
      const fields = Object.entries({ ...options.headers, Connection: 'close', 'Content-Length': 0 })
      const head = [`HTTP/1.1 ${status} ${STATUS_CODES[status]}`, ...fields.map((field) => field.join(': '))]
      socket.end(`${head.join('\r\n')}\r\n\r\n`)
    })
}

async function answer({ method, url = '/' }: IncomingMessage, { folder, generated }: Options): Promise<Reply> {
  if (method !== 'GET' && method !== 'HEAD') return refusal(405)
  const path = requestedPath(url)
  if (!path) return refusal(400)
  const body = generated?.[path]?.() ?? (await readInside(folder, path))
  if (body === undefined) return refusal(404)
  return { status: 200, type: mediaTypes[extname(path)] ?? 'application/octet-stream', body }
}

function requestedPath(url: string): string | undefined {
  if (!url.startsWith('/')) return undefined
  try {
    const path = decodeURIComponent(url.replace(/[?#].*/, ''))
    return path.endsWith('/') ? `${path}index.html` : path
  } catch {
    return undefined
  }
}

/** Real paths are compared, so that neither `..` nor a link leads out of the folder. */
async function readInside(folder: string, path: string): Promise<Buffer | undefined> {
  try {
    const [root, file] = await Promise.all([realpath(folder), realpath(join(folder, path))])
    return file.startsWith(root + sep) ? await readFile(file) : undefined
  } catch {
    return undefined
  }
}

function refusal(status: number): Reply {
  return { status, type: TEXT, body: `${STATUS_CODES[status]}\n` }
}
