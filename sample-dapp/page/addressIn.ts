import { type Address, parseAddress } from 'sparekey/chain'
import { inField } from './inField.ts'

/** The address typed in a field, or an error that names the field. */
export function addressIn(field: string, text: string): Address {
  return inField(field, () => parseAddress(text))
}
