// What `sparekey paymaster` and its `deploy` both read.
import type { KeySetting } from '../deploy/readKey.ts'

export const signerKeySetting: KeySetting = {
  role: 'signer key',
  flag: '--signer-key-file',
  variable: 'SPAREKEY_PAYMASTER_SIGNER_KEY',
}
export const ownerKeySetting: KeySetting = {
  role: 'owner key',
  flag: '--owner-key-file',
  variable: 'SPAREKEY_PAYMASTER_OWNER_KEY',
}

export function requireTwoKeys(signer: string, owner: string | undefined): void {
  if (signer === owner) {
    throw new Error(
      'The signer key must not be the owner key: the signer is always online, and the owner can withdraw.',
    )
  }
}
