import { type ParseArgsConfig, parseArgs } from 'node:util'

type Options = NonNullable<ParseArgsConfig['options']>
type Values<O extends Options> = ReturnType<typeof parseArgs<{ options: O }>>['values']

/** A command's options, or undefined if its help was asked for, and so printed. */
export function parseOptions<O extends Options>(
  args: string[],
  { command, help, options }: { command: string; help: string; options: O },
): Values<O> | undefined {
  if (args.includes('--help') || args.includes('-h')) return void console.log(help)
  try {
    return parseArgs({ args, options }).values
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException
    // A stray argument is not repeated: it may be a key.
    const fault =
      code === 'ERR_PARSE_ARGS_UNEXPECTED_POSITIONAL' ? 'Only options are accepted' : message.split(/\.\s/)[0]
    throw new Error(`${fault}; see sparekey ${command} --help.`)
  }
}
