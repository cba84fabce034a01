import { formatAmount, roundAmount } from '../../chain/index.ts'

/** Outside text, with the characters that hide or reorder their neighbours spelled out. */
export function visible(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\p{Default_Ignorable_Code_Point}]/gu, (character) =>
    character === '\n'
      ? character
      : `⟨U+${(character.codePointAt(0) as number).toString(16).toUpperCase().padStart(4, '0')}⟩`,
  )
}

/** A fee to three digits, never less than it is. */
export function formatFee(wei: bigint, currency: string): string {
  return `${formatAmount(roundAmount(wei, 3, 'up'))} ${currency}`
}

export function formatTokenFee({
  amount,
  decimals,
  symbol,
}: {
  amount: bigint
  decimals: number
  symbol: string
}): string {
  return `${formatAmount(roundAmount(amount, 3, 'up'), decimals)} ${visible(symbol)}`
}

/** A balance to six digits or to the hundredth, whichever says more, and never more than it is. */
export function formatBalance(amount: bigint, decimals = 18): string {
  return formatAmount(roundAmount(amount, Math.max(6, String(amount).length - decimals + 2), 'down'), decimals)
}

/** For telling apart addresses that the user already knows. Show the whole one wherever a mistake costs money. */
export function shortAddress(address: string): string {
  return `${address.slice(0, 8)}…${address.slice(-6)}`
}

export function plural(count: number | bigint, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${Number(count) === 1 ? '' : 's'}`
}
