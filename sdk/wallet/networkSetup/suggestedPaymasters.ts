import type { PaymasterSettings } from '../../chain/index.ts'

/** By chain id. They only fill in the form: a preset comes with no paymaster. */
export const suggestedPaymasters: Readonly<Record<number, PaymasterSettings & { operator: string }>> = {
  1689: {
    operator: 'NERO',
    url: 'https://paymaster-mainnet.nerochain.io/',
    dialect: 'nero',
    spender: '0xC42E90D29D478ccFeCC28d3B838824E57e51F284',
  },
  689: {
    operator: 'NERO',
    url: 'https://paymaster-testnet.nerochain.io/',
    dialect: 'nero',
    spender: '0x5a6680dFd4a77FEea0A7be291147768EaA2414ad',
  },
  1946: { operator: 'Startale', url: 'https://public.paymaster.scs.startale.com/v1', dialect: 'startale' },
}
