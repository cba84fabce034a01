import { createContext } from 'preact'
import { useContext } from 'preact/hooks'
import type { Commands } from '../wallet/index.ts'

export const CommandsContext = createContext<Commands | undefined>(undefined)

export function useCommands(): Commands {
  return useContext(CommandsContext) as Commands
}
