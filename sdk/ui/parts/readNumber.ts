/**
 * A number as people type it, in plain digits. A comma is a decimal point only where it cannot be one of thousands.
 * @param subject Names the field, at the start of a sentence.
 */
export function readNumber(text: string, subject: string): string {
  const typed = text.normalize('NFKC').trim().replace('−', '-')
  if (/^-?[1-9]\d{0,2},\d{3}$/.test(typed)) {
    throw new Error(`${subject} "${typed}" can be read two ways. Write it without a comma.`)
  }
  const number = typed.replace(',', '.')
  if (!/^-?(\d{1,30}(\.\d*)?|\.\d+)$/.test(number)) throw new Error(`${subject} must be a number, such as 3 or 0.5.`)
  return number
}
