import { Wallet } from 'ethers'
import { readTextFile } from '../files/readTextFile.ts'

export type KeySetting = { role: string; flag: string; variable: string }

/**
 * The key in `file`, else in the setting's variable, if any. It is never an argument, which other users and the
 * shell's history can read. Errors keep no cause and repeat no input, since either may hold the key.
 */
export async function findKey(
  file: string | undefined,
  { role, flag, variable }: KeySetting,
): Promise<Wallet | undefined> {
  if (file !== undefined) return parseKey(await readKeyFile(file, flag), `The ${role} file`)
  const text = process.env[variable]
  return text ? parseKey(text, variable) : undefined
}

export async function readKey(file: string | undefined, setting: KeySetting): Promise<Wallet> {
  const key = await findKey(file, setting)
  if (!key) throw new Error(`No ${setting.role} was given; set ${setting.variable} or pass ${setting.flag}.`)
  return key
}

function readKeyFile(file: string, flag: string): Promise<string> {
  return readTextFile(file).catch(({ cause }: { cause?: NodeJS.ErrnoException }) => {
    throw new Error(`The file named by ${flag} cannot be read (${cause?.code ?? 'it is not a small text file'}).`)
  })
}

function parseKey(text: string, source: string): Wallet {
  try {
    return new Wallet(text.trim().replace(/^(0x)?/i, '0x'))
  } catch {
    throw new Error(`${source} must hold a private key of 64 hex digits.`)
  }
}
