import type { VNode } from 'preact'
import { formatDuration } from '../../../../../sdk/ui/parts/duration.ts'
import { formatBalance, visible } from '../../../../../sdk/ui/parts/text.ts'
import type { Answer } from '../api.ts'
import { Opener } from '../parts/Dialog.tsx'
import { Card, Copyable, Facts, Loaded, Page, Table, Tag } from '../parts/Layout.tsx'
import { useService } from '../service.ts'
import { useRead } from '../useRead.ts'
import { TransferDialog } from './TransferDialog.tsx'
import type { Intent } from './transferKinds.ts'

type Held = Answer<'funds'>['entryPoints'][number]

export function Funds(): VNode {
  const { paymaster } = useService()
  return (
    <Page
      title="Funds"
      about="The deposit pays for gas. Bundlers ask for the stake as a pledge, and it is never spent."
    >
      <Loaded of={useRead('funds', {})}>
        {({ entryPoints, owner, hasOwnerKey, chainTime }) => (
          <>
            <div class="tiles">
              {entryPoints.map((held) => (
                <EntryPointCard key={held.version} held={held} owner={owner} chainTime={chainTime} />
              ))}
            </div>
            <Tokens owner={owner} />
            <Card
              title="Contract"
              about={
                hasOwnerKey
                  ? "The service has the owner's key, and sends these transactions itself."
                  : "The service does not have the owner's key. Each action tells you what to send from the owner's wallet."
              }
            >
              <Facts
                facts={{
                  Paymaster: <Copyable text={paymaster} what="the paymaster's address" />,
                  Owner: <Copyable text={owner} what="the owner's address" />,
                }}
              />
            </Card>
          </>
        )}
      </Loaded>
    </Page>
  )
}

interface MoveProps {
  label: string
  look?: 'primary' | 'link'
  intent: Intent
  /** The dialog stays open when this turns true, as it does once its own transfer lands. */
  isHidden?: boolean
}

function Move({ intent, ...button }: MoveProps): VNode {
  return <Opener {...button} dialog={(close) => <TransferDialog intent={intent} onClose={close} />} />
}

function EntryPointCard({ held, owner, chainTime }: { held: Held; owner: string; chainTime: number }): VNode {
  const { coins } = useService()
  const { version, isStaked, unstakeDelaySeconds: delaySeconds } = held
  const [deposit, reserved, stake] = [BigInt(held.deposit), BigInt(held.reserved), BigInt(held.stake)]
  const place = { version, owner, delaySeconds }
  // A chain that mines on demand has a last block that may be old.
  const secondsLeft = held.withdrawTime - Math.max(chainTime, Math.floor(Date.now() / 1000))
  const unlocking = secondsLeft > 0 ? `Free in ${formatDuration(secondsLeft)}` : 'Unlocked'
  return (
    <Card title={`EntryPoint v${version}`} actions={held.isLow && <Tag tone="warning">Low</Tag>}>
      <Facts look="figures" facts={{ Deposit: coins(deposit) }} />
      <small>{coins(reserved)} is reserved for signed quotes.</small>
      <div class="actions">
        <Move label="Top up" look="primary" intent={{ kind: 'topUp', ...place }} />
        <Move
          label="Withdraw"
          isHidden={deposit === 0n}
          intent={{ kind: 'withdrawDeposit', ...place, available: deposit > reserved ? deposit - reserved : 0n }}
        />
      </div>
      <div class="stake">
        <p>
          <span class="muted">Stake</span> <strong>{coins(stake)}</strong>
        </p>
        {isStaked ? <Tag tone="good">Locked</Tag> : <Tag tone="warning">{stake > 0n ? unlocking : 'Not staked'}</Tag>}
      </div>
      <div class="actions">
        <Move label="Add stake" look="link" intent={{ kind: 'addStake', ...place }} />
        <Move label="Unlock" look="link" isHidden={!isStaked} intent={{ kind: 'unlockStake', ...place }} />
        <Move
          label="Withdraw stake"
          look="link"
          isHidden={isStaked || stake === 0n || secondsLeft > 0}
          intent={{ kind: 'withdrawStake', ...place, available: stake }}
        />
      </div>
    </Card>
  )
}

function Tokens({ owner }: { owner: string }): VNode {
  return (
    <Card title="Collected tokens" about="What accounts have paid, and the contract still holds.">
      <Loaded of={useRead('tokens', {})}>
        {(rows) => (
          <Table
            rows={rows}
            keyOf={({ address }) => address}
            empty="Accept a token in a policy, and its fees gather here."
            columns={{
              Token: ({ symbol }) => <strong>{visible(symbol)}</strong>,
              Address: ({ address }) => <span class="mono">{address}</span>,
              Balance: ({ balance, decimals }) => formatBalance(BigInt(balance), decimals),
              Actions: ({ address, symbol, decimals, balance }) => (
                <Move
                  label="Withdraw"
                  look="link"
                  isHidden={balance === '0'}
                  intent={{
                    kind: 'withdrawToken',
                    owner,
                    token: { address, symbol: visible(symbol), decimals },
                    available: BigInt(balance),
                  }}
                />
              ),
            }}
          />
        )}
      </Loaded>
    </Card>
  )
}
