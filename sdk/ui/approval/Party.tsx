import type { VNode } from 'preact'
import type { Suspicions } from '../../wallet/simulation/inspectParties.ts'
import { Fact } from '../parts/Identity.tsx'
import { Danger } from '../parts/Notice.tsx'
import { LookAlike } from '../send/LookAlike.tsx'
import { useNames } from './useNames.ts'

interface PartyProps {
  label: string
  value: string
  /** Whether it is given an allowance. */
  isSpender: boolean
  suspicions: Suspicions
}

/** A fact. One that is an address gets its name, and what speaks against it. */
export function Party({ label, value, isSpender, suspicions }: PartyProps): VNode {
  const name = useNames()(value)
  const twin = suspicions.lookAlikes.find(({ address }) => address === value)
  return (
    <>
      <Fact label={name ? `${label}: ${name}` : label} value={value} />
      {twin && <LookAlike {...twin} />}
      {isSpender && suspicions.keys.some((key) => key === value) && (
        <Danger>This spender is no contract. Dapps spend through contracts; thieves ask for their own address.</Danger>
      )}
    </>
  )
}
