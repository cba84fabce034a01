import { execFile } from 'node:child_process'
import { promisify } from 'node:util'

/** A line for each command, with the flags and variables that its `--help` names. */
export async function describeCommands(program: string, command: string[] = []): Promise<string[]> {
  const { stdout: help } = await promisify(execFile)(process.execPath, [program, ...command, '--help'])
  const name = ['sparekey', ...command].join(' ')
  const found = (pattern: RegExp): string[] =>
    [...new Set([...help.matchAll(pattern)].map(([whole, part]) => part ?? whole))].sort()

  const settings = [...found(/(?<![\w-])--[a-z][a-z\d-]*/g), ...found(/\b[A-Z]+(?:_[A-Z\d]+)+\b/g)]
  const subcommands = help.includes(`${name} COMMAND`)
    ? found(/^ {2}([a-z][a-z\d-]*) {2}/gm)
    : found(new RegExp(`${name} ([a-z]+) (?:--|\\[)`, 'g'))
  const below = await Promise.all(subcommands.map((subcommand) => describeCommands(program, [...command, subcommand])))
  return [[name, ...settings.filter((setting) => setting !== '--help')].join('\n    '), ...below.flat()]
}
