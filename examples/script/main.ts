// An account from a program: deploy the factory, create the account, protect it, and pay from it.
import { JsonRpcProvider, parseEther, parseUnits } from 'ethers'
import { deployContracts, readAccount, setRecovererCall, sparekeyAccount } from 'sparekey/account'
import { defineFromSignatures, drawTestFunds, fetchConfig } from 'sparekey/chain'
import { generatePhrase, type Key, keysFromPhrase } from 'sparekey/keys'
import { type Call, createAccountClient, openRoute } from 'sparekey/userop'

const [network] = (await fetchConfig(process.env.CONFIG_URL ?? 'http://localhost:49304/config.json')).networks
const route = await openRoute(network)

// The factory has the same address on every chain, so this deploys only what is missing. Any ethers signer can pay.
const provider = new JsonRpcProvider(network.nodeUrl)
const { factory } = await deployContracts(await provider.getSigner())
console.log(`Factory    ${factory}`)

// New keys at each run. A real recoverer's key is kept apart from the owner's, so each has its own phrase.
const newKey = (): Key => keysFromPhrase(generatePhrase())(0)
const [owner, recoverer, friend] = [newKey(), newKey(), newKey()]
console.log(`Owner      ${owner.id}\nRecoverer  ${recoverer.id}\nFriend     ${friend.id}`)

// An account has its address, and can be paid, before it exists.
const origin = { factory, firstOwner: owner.id, index: 0n }
const account = sparekeyAccount(origin, owner)
await drawTestFunds(route.node, network, account.address)
console.log(`Account    ${account.address}\n`)

const client = createAccountClient(route, account)

async function send(what: string, calls: Call[]): Promise<void> {
  const { success, transactionHash } = await client.send(calls)
  if (!success) throw new Error(`The operation in ${transactionHash} failed.`)
  console.log(`${what}\n  in ${transactionHash}`)
}

// The first operation creates the account, whatever its calls are.
const terms = { key: recoverer.id, delaySeconds: 7 * 24 * 60 * 60, feeAllowance: parseEther('0.01') }
await send('Created the account, with a recoverer who must wait 7 days', [
  setRecovererCall(await readAccount(route.node, origin), terms),
])

const [token] = network.tokens ?? []
if (!token) throw new Error(`${network.name} lists no token.`)
const testToken = defineFromSignatures([
  'function mint(address to, uint256 amount)',
  'function transfer(address to, uint256 amount) returns (bool)',
])
const amount = parseUnits('25', token.decimals)

// One operation makes all of its calls or none.
await send(`Sent the friend 0.1 ETH and 25 ${token.symbol}`, [
  { to: friend.id, value: parseEther('0.1'), data: '0x' },
  { to: token.address, value: 0n, data: testToken.encodeCall('mint', [account.address, amount]) },
  { to: token.address, value: 0n, data: testToken.encodeCall('transfer', [friend.id, amount]) },
])
