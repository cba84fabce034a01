// The dialects and the transport, against scripted servers. No chain is needed.
import { once } from 'node:events'
import { createServer } from 'node:http'
import { json } from 'node:stream/consumers'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { createPaymaster, entryPoints, explainOperationError, toRpc } from '../index.ts'

const address = (digit) => `0x${`${digit}`.repeat(40)}`
const [sender, contract, token, factory] = [1, 2, 3, 4].map(address)
const operation = {
  sender,
  nonce: 5n,
  factory,
  factoryData: '0xab',
  callData: '0xcd',
  callGasLimit: 1n,
  verificationGasLimit: 2n,
  preVerificationGas: 3n,
  maxFeePerGas: 4n,
  maxPriorityFeePerGas: 4n,
  signature: '0xee',
}
const [v06, v07] = ['0.6', '0.7'].map((version) => ({ version, chainId: 689 }))
const sponsored = { way: 'sponsored' }
const fields = { paymaster: contract, paymasterData: '0x01' }
const refusal = (code, message = 'No') => ({ error: { code, message } })
const unknownMethod = refusal(-32601)

/** A paymaster whose server answers with `script(request, response)`, or leaves the response to it. */
async function scripted(settings, script) {
  const requests = []
  const server = createServer(async (incoming, response) => {
    const request = { ...(await json(incoming)), url: incoming.url, headers: incoming.headers }
    requests.push(request)
    const body = script(request, response)
    if (body?.result !== undefined || body?.error) response.end(JSON.stringify(body))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => server.close().closeAllConnections())
  const url = `http://127.0.0.1:${server.address().port}${settings.path ?? ''}`
  return { requests, paymaster: createPaymaster({ dialect: 'erc7677', ...settings, url }) }
}

/** Lets pauses of a second or more pass at once, and lists them. */
function skipPauses() {
  const pauses = []
  const real = setTimeout
  const spy = vi.spyOn(globalThis, 'setTimeout').mockImplementation((work, ms, ...rest) => {
    const isOurs = new Error().stack.includes('paymasterRpc')
    if (isOurs) pauses.push(ms)
    return real(work, isOurs ? 0 : ms, ...rest)
  })
  onTestFinished(() => spy.mockRestore())
  return pauses
}

test('bad settings are refused at once', () => {
  expect(() => createPaymaster({ dialect: 'toString', url: 'http://localhost' })).toThrow(/erc7677, nero, startale/)
  expect(() => createPaymaster({ dialect: 'nero', url: 'file:///etc' })).toThrow(/must start with http/)
})

describe('ERC-7677', () => {
  test("sends the standard's params, and no context can turn sponsorship into a charge", async () => {
    const context = { tag: 1, token, tokenAddress: token, way: 'prepaid' }
    const { paymaster, requests } = await scripted({ apiKey: 'key', policyId: 'p1', context }, () => ({
      result: fields,
    }))
    expect(await paymaster.quote(operation, v07, sponsored)).toEqual(fields)
    await paymaster.quote(operation, v07, { way: 'prepaid', token })
    expect(requests[0]).toMatchObject({ method: 'pm_getPaymasterData', url: '/?apikey=key' })
    expect(requests[0].params).toEqual([
      toRpc(operation, '0.7'),
      entryPoints['0.7'],
      '0x2b1',
      { policyId: 'p1', tag: 1 },
    ])
    expect(requests[1].params[3]).toEqual({ policyId: 'p1', tag: 1, token, way: 'prepaid' })
  })

  test('a server that lists no tokens offers sponsorship only, and is not asked for a quote', async () => {
    const stub = { ...fields, sponsor: { name: `Acme\u202e\n${'x'.repeat(99)}` } }
    const { paymaster, requests } = await scripted({}, ({ method }) =>
      method === 'pm_getPaymasterStubData' ? { result: stub } : unknownMethod,
    )
    const known = [{ address: token, name: 'T', symbol: 'T', decimals: 6 }]
    const sponsorName = `Acme ${'x'.repeat(35)}…`
    expect(await paymaster.offers(operation, v07, known)).toEqual({ sponsored: true, sponsorName, tokens: [] })
    expect(requests.map(({ method }) => method)).not.toContain('pm_getPaymasterData')
  })
})

describe('Startale', () => {
  test('a rate includes the premium, and a bad entry costs only itself', async () => {
    const quote = { tokenAddress: token, symbol: 'ASTR', decimal: 18, exchangeRate: '0x3e8', premiumPercentage: 7 }
    const result = { paymasterAddress: contract, feeQuotes: [{ ...quote, decimal: -1 }, quote] }
    const { paymaster } = await scripted({ dialect: 'startale' }, ({ method }) =>
      method === 'pm_getFeeQuotes' ? { result } : refusal(-32501, 'No policy'),
    )
    expect(await paymaster.offers(operation, v07)).toEqual({
      sponsored: false,
      refusal: 'The paymaster refused: No policy.',
      tokens: [{ token, symbol: 'ASTR', decimals: 18, spender: contract, rate: 1070n, ways: ['postpaid'] }],
    })
  })

  test('the context names a policy or a token, and limits and fees come back', async () => {
    const result = { ...fields, callGasLimit: '0x10', preVerificationGas: '70', maxFeePerGas: 9 }
    const { paymaster, requests } = await scripted({ dialect: 'startale', policyId: 'p1' }, () => ({ result }))
    const expected = { ...fields, callGasLimit: 16n, preVerificationGas: 70n, maxFeePerGas: 9n }
    expect(await paymaster.quote(operation, v07, sponsored)).toEqual(expected)
    await paymaster.quote(operation, v07, { way: 'postpaid', token })
    expect(requests.map(({ params }) => params[3])).toEqual([
      { calculateGasLimits: true, policyId: 'p1' },
      { calculateGasLimits: true, tokenAddress: token },
    ])
  })
})

describe('NERO', () => {
  const settings = { dialect: 'nero', apiKey: 'key', spender: contract }
  const whole = { ...toRpc(operation, '0.6'), paymasterAndData: `${contract}01` }
  const list = { freeGas: true, tokens: [{ type: 'system', token, symbol: 'DAI', decimals: 18, price: 0.07 }] }

  test('offers and stubs use no quota, and the list is kept for a minute', async () => {
    const { paymaster, requests } = await scripted(settings, () => ({ result: list }))
    const offer = { token, symbol: 'DAI', decimals: 18, spender: contract, ways: ['prepaid', 'postpaid'] }
    const offers = { sponsored: true, tokens: [{ ...offer, rate: 7n * 10n ** 16n }] }
    vi.useFakeTimers({ toFake: ['Date'] })
    onTestFinished(() => vi.useRealTimers())

    expect(await paymaster.offers(operation, v06)).toEqual(offers)
    expect(await paymaster.stub(operation, v06, sponsored)).toBeUndefined()
    vi.advanceTimersByTime(59_999)
    await paymaster.offers(operation, v06)
    expect(requests).toMatchObject([{ method: 'pm_supported_tokens', params: [{ sender }, 'key', entryPoints['0.6']] }])
    vi.advanceTimersByTime(1)
    await paymaster.offers(operation, v06)
    expect(requests).toHaveLength(2)
  })

  test('each way has its type, and only v0.6 is asked for', async () => {
    const { paymaster, requests } = await scripted({ ...settings, policyId: 'p1' }, () => ({ result: whole }))
    for (const way of ['sponsored', 'prepaid', 'postpaid']) {
      expect(await paymaster.quote(operation, v06, { way, token })).toMatchObject(fields)
    }
    expect(requests.map(({ params }) => params[3])).toEqual([{ type: 0 }, { type: 1, token }, { type: 2, token }])
    expect([requests[0].headers['x-api-key'], requests[0].params[1]]).toEqual(['key', 'p1'])
    await expect(paymaster.quote(operation, v07, sponsored)).rejects.toThrow(/v0.6 only/)
  })

  test.each([
    ['sender', address(9)],
    ['nonce', '0x6'],
    ['initCode', '0x'],
    ['factory', address(9)],
    ['callData', '0xcd00'],
  ])('an operation that comes back with another %s is refused', async (name, value) => {
    const { paymaster } = await scripted(settings, () => ({ result: { ...whole, [name]: value } }))
    await expect(paymaster.quote(operation, v06, sponsored)).rejects.toMatchObject({
      kind: 'badAnswer',
      message: expect.stringContaining(`changed the operation's ${name}`),
    })
  })
})

describe('any dialect', () => {
  const failure = async (script, settings = {}, domain = v07) => {
    const { paymaster, requests } = await scripted(settings, script)
    const error = await paymaster.quote(operation, domain, sponsored).then(expect.unreachable, (thrown) => thrown)
    return { error, asked: requests.length }
  }

  test.each([
    ['no paymaster', v07, {}, /names no contract/],
    ['an empty one', v06, { paymasterAndData: '0x' }, /names no contract/],
    ['the zero address', v07, { paymaster: address(0) }, /names no contract/],
    ['data that is not hex', v07, { ...fields, paymasterData: 'free' }, /paymasterData must be 0x/],
    ['too much data', v07, { ...fields, paymasterData: `0x${'11'.repeat(4097)}` }, /at most 4096 bytes/],
    ['a limit that no EntryPoint takes', v07, { ...fields, callGasLimit: `0x${'f'.repeat(32)}` }, /below 2\^120/],
    ['null', v07, null, /bad answer/],
  ])('an answer with %s is refused', async (_, domain, result, message) => {
    const { error } = await failure(() => ({ result }), {}, domain)
    expect(error).toMatchObject({ name: 'PaymasterError', kind: 'badAnswer', message: expect.stringMatching(message) })
  })

  test('an endless answer is cut off, and a silent or stalled server given up', async () => {
    const endless = await failure((_, response) => {
      const pour = () => response.write('x'.repeat(65_536), (fault) => fault || pour())
      pour()
    })
    expect(endless.error).toMatchObject({ kind: 'badAnswer', message: expect.stringContaining('over 512 KB') })
    for (const script of [() => {}, (_, response) => response.write('{')]) {
      const { error } = await failure(script, { timeoutMs: 100 })
      expect(error).toMatchObject({ kind: 'unreachable', message: expect.stringContaining('in time') })
    }
  })

  test('a refusal or a lost answer is not retried', async () => {
    expect(await failure(() => refusal(-32501))).toMatchObject({ error: { kind: 'refused', code: -32501 }, asked: 1 })
    const lost = await failure((_, response) => response.destroy())
    expect(lost).toMatchObject({ error: { kind: 'unreachable' }, asked: 1 })
  })

  test('a rate limit is waited out from 1 s, unless the server asks for long', async () => {
    const pauses = skipPauses()
    expect(await failure(() => refusal(-32504))).toMatchObject({ error: { kind: 'limited' }, asked: 4 })
    expect(pauses.splice(0)).toEqual([1000, 2000, 4000])

    const busy = (seconds, response) => response.writeHead(429, { 'retry-after': seconds }).end()
    const { paymaster } = await scripted({}, ({ id }, response) => (id === 1 ? busy(3, response) : { result: fields }))
    expect(await paymaster.quote(operation, v07, sponsored)).toEqual(fields)
    expect(await failure((_, response) => busy(60, response))).toMatchObject({ error: { kind: 'limited' }, asked: 1 })
    expect(pauses).toEqual([3000])
  })

  test('an error is short, and holds no key even if the server repeats it', async () => {
    const settings = { apiKey: 'sec ret+1', path: '/v1/secret-in-the-path?token=secret-in-query' }
    for (const script of [
      ({ url }) => refusal(-32501, `Bad key sec ret+1 at ${url} ${'x'.repeat(9000)}`),
      () => ({ result: { paymaster: 'sec ret+1' } }),
      (_, response) => response.writeHead(401).end('sec ret+1'),
      (_, response) => response.destroy(),
    ]) {
      const { error } = await failure(script, settings)
      expect(explainOperationError(error)).toBe(error.message)
      expect(error.message).not.toMatch(/sec.?ret/)
      expect(error.message.length).toBeLessThan(250)
      expect(error.cause).toBeUndefined()
    }
  })
})
