import { permit2Address } from '../../assets/permit2.ts'
import { isSameAddress } from '../../chain/index.ts'
import { visible } from '../parts/text.ts'
import { useShell } from '../shell.ts'

/** What the user calls an address, if they know it. */
export function useNames(): (address: string) => string | undefined {
  const state = useShell().wallet.state.value
  const known = [{ address: permit2Address, name: "Uniswap's Permit2" }]
  if (state.status === 'unlocked') {
    known.unshift(
      ...state.accounts.map(({ address, name }) => ({ address, name: `your account ${visible(name)}` })),
      ...state.contacts.map(({ address, name }) => ({ address, name: `your contact ${visible(name)}` })),
    )
  }
  return (address) => known.find((other) => isSameAddress(other.address, address))?.name
}
