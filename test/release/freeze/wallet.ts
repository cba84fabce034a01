import { createStore, entries } from 'idb-keyval'
import { startOtherChain } from '../../../e2e/rig/otherChain.ts'
import { firstNetworkFormat } from '../../../extension/firstNetwork.ts'
import { openRecentDapps } from '../../../iframe-host/recentDapps.ts'
import type { Address, PaymasterSettings } from '../../../sdk/chain/index.ts'
import { describeThreshold } from '../../../sdk/keys/index.ts'
import { indexedDbStore, requestFor, requestToFile, requestToLink, startEngine } from '../../../sdk/wallet/index.ts'
import { typedPaymasterOf } from '../../../sdk/wallet/networkSetup/typedPaymaster.ts'
import { openRecord } from '../../../sdk/wallet/storage/record.ts'
import { devnetKey } from '../../../services/devnet/devnetKeys.ts'
import { testAssets } from '../../../services/devnet/testAssets.ts'
import { startTestAggregator } from '../../aggregator.ts'
import type { TestDevnet } from '../../devnet.ts'
import { dappOrigin, password, phrase } from '../fixtures.ts'
import type { Files } from './main.ts'
import { until } from './until.ts'

/** Every record of a wallet that has been used, its backup, and a signing request. */
export async function freezeWallet(devnet: TestDevnet, paymaster: PaymasterSettings): Promise<Files> {
  const { network, nodeUrl, bundlerUrl } = devnet
  const store = indexedDbStore()
  const { commands, state, connect } = await startEngine({ store, networks: [network] })
  await commands.createWallet(phrase, password)
  const { chainId, faucet } = network
  const account = state.value.selected.address
  const payer = { account, chainId }
  const dapp = connect({ site: { origin: dappOrigin }, signal: new AbortController().signal, emit() {} })

  const first = () => state.value.approvals[0]
  const reviewed = () => until(() => first() && !['preparing', 'waiting'].includes(first().price?.state))
  async function approve(asking: Promise<unknown>, way?: object) {
    await Promise.race([asking, reviewed()])
    if (way) await until(() => !first().findingWays).then(() => commands.retry({ way }))
    await reviewed()
    const review = first()
    if (review.price?.reason) throw new Error(review.price.reason)
    await Promise.all([asking, commands.approve(review.id, { account })])
    await until(() => state.value.activity.every(({ outcome }) => outcome.state === 'confirmed'))
    return review
  }

  await commands.getTestFunds(account, chainId)
  await commands.getTestAssets(account, chainId)
  await approve(dapp({ method: 'eth_requestAccounts' }))
  const members = (['user', 'deployer', 'faucet'] as const).map((role) => ({
    kind: 'remote' as const,
    id: devnetKey(role).address as Address,
  }))
  const group = describeThreshold(2, members)
  const terms = { name: 'Family', delaySeconds: 30 * 86_400, feeAllowance: 10n ** 15n, allowInstant: false }
  const { price } = await approve(
    commands.act(state.value.selected, chainId, { type: 'setRecoverer', key: group, ...terms }),
  )
  const request = requestFor(price.request, group)

  const allowance = { tokenAddress: testAssets.dollar, allowanceAmount: '0x3e8' }
  const permission = { type: 'erc20-token-allowance', isAdjustmentAllowed: true, data: allowance }
  const rules = [{ type: 'expiry', data: { timestamp: Math.floor(Date.now() / 1000) + 86_400 } }]
  const grant = { chainId: '0x7a69', to: devnetKey('aggregator').address, permission, rules }
  await approve(dapp({ method: 'wallet_requestExecutionPermissions', params: [grant] }))
  const { payments } = await commands.checkList(payer, `${faucet},0.001,ETH\n${members[0].id},2,TDOL`, {})
  await approve(commands.sendPart(await commands.startRun(payer, payments, { parts: 1, repeats: [] }), 0, {}))
  await commands.readRuns()
  await commands.setPaymaster(chainId, typedPaymasterOf(paymaster))
  await approve(dapp({ method: 'eth_sendTransaction', params: [{ to: faucet, value: '0x1' }] }), { type: 'sponsored' })

  await commands.importAsset(account, { chainId, address: testAssets.keys, id: 1n })
  await commands.hideAsset({ chainId, address: testAssets.old })
  await commands.allowMediaSource('host', 'https://pictures.example')
  await commands.readHoldings(account, chainId)
  await commands.syncHistory(account, chainId)
  await commands.saveContact(faucet, 'Café')
  await commands.renameAccount(account, 'Savings')
  await commands.addAccount()
  await commands.selectAccount(account)
  await commands.setAutoLock(60)
  await commands.setHideBalances(true)
  await commands.editNetwork(chainId, { nodes: nodeUrl, bundlers: bundlerUrl, explorer: 'https://explorer.example' })
  const aggregator = await startTestAggregator(devnet)
  await commands.setAggregator(chainId, { url: aggregator.url })
  await aggregator.stop()
  const other = await startOtherChain(7)
  const urls = { nodes: other.nodeUrl, bundlers: other.bundlerUrl, explorer: '' }
  await commands.addNetwork({ chainId: 7, name: 'Game', currency: 'GEM', urls })
  await other.stop()
  await commands.selectNetwork(chainId)
  const extensionStore = indexedDbStore('sparekey-extension')
  await (await openRecord(extensionStore, firstNetworkFormat)).update(() => state.value.networks[1])
  await (await openRecentDapps(store))?.add(new URL(dappOrigin))

  return {
    'wallet/backup.json': await commands.createBackup(password),
    'wallet/first-network.json': await extensionStore.get(firstNetworkFormat.name),
    'wallet/records.json': Object.fromEntries(await entries(createStore('sparekey', 'records'))),
    'wallet/signing-request.json': requestToFile(request),
    'wallet/signing-request.txt': requestToLink(request, 'https://wallet.example'),
  }
}
