import type { VNode } from 'preact'

export function KeysThatStay(): VNode {
  return (
    <section class="card">
      <h2>Keys that do not travel</h2>
      <p>
        A backup names your passkeys, Ledgers, paper phrases, logins and other wallets, but cannot hold them. A passkey
        made in the host does not work in the extension, nor the other way round.
      </p>
    </section>
  )
}
