import { type PaymasterSettings, parseAddress } from '../../chain/index.ts'
import { parseUrl } from './endpoints.ts'

/** A paymaster's settings as the user typed them. What is left out is empty. */
export type TypedPaymaster = Pick<PaymasterSettings, 'dialect'> &
  Record<'url' | 'apiKey' | 'policyId' | 'spender', string>

const maxCredentialLength = 200

export function typedPaymasterOf(settings: Partial<PaymasterSettings> = {}): TypedPaymaster {
  const { url = '', dialect = 'erc7677', apiKey = '', policyId = '', spender = '' } = settings
  return { url, dialect, apiKey, policyId, spender }
}

/** @throws With the field that is missing or unusable, and never with the key. */
export function parseTypedPaymaster({ url, dialect, apiKey, policyId, spender }: TypedPaymaster): PaymasterSettings {
  if (!url.trim()) throw new Error("Enter the paymaster's address.")
  return {
    url: parseUrl(url, 'paymaster'),
    dialect,
    apiKey: parseCredential(apiKey, 'API key'),
    policyId: parseCredential(policyId, 'policy id'),
    spender: spender.trim() ? parseSpender(spender) : undefined,
  }
}

/** It may travel in a header, where nothing but printable ASCII is safe. */
function parseCredential(text: string, name: string): string | undefined {
  const trimmed = text.trim()
  if (trimmed.length > maxCredentialLength)
    throw new Error(`The ${name} has more than ${maxCredentialLength} characters.`)
  if (/[^!-~]/.test(trimmed)) throw new Error(`The ${name} has a space or an unusual character in it. Copy it again.`)
  return trimmed || undefined
}

function parseSpender(text: string): PaymasterSettings['spender'] {
  try {
    return parseAddress(text.trim())
  } catch (cause) {
    throw new Error(`Spender: ${(cause as Error).message}`, { cause })
  }
}
