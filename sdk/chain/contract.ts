import type {
  Abi,
  AbiParameter,
  AbiParametersToPrimitiveTypes,
  AbiParameterToPrimitiveType,
  ExtractAbiEvent,
  ExtractAbiEventNames,
  ExtractAbiFunction,
  ExtractAbiFunctionNames,
} from 'abitype'
import { type EventFragment, type FunctionFragment, Interface, type InterfaceAbi, type ParamType } from 'ethers'
import type { NodeClient } from './node.ts'
import type { Address, Hex } from './primitives.ts'

type FunctionName<A extends Abi> = ExtractAbiFunctionNames<A>
type Arguments<A extends Abi, N extends FunctionName<A>> = AbiParametersToPrimitiveTypes<
  ExtractAbiFunction<A, N>['inputs']
>
type Outputs<A extends Abi, N extends FunctionName<A>> = AbiParametersToPrimitiveTypes<
  ExtractAbiFunction<A, N>['outputs']
>
/** A lone return value is unwrapped. */
type Result<A extends Abi, N extends FunctionName<A>> =
  Outputs<A, N> extends readonly [infer Only] ? Only : Outputs<A, N>
type Fields<P extends readonly AbiParameter[]> = {
  [F in P[number] as F['name'] & string]: AbiParameterToPrimitiveType<F>
}

/** A contract's ABI with its TypeScript types. Integers of up to 48 bits are numbers; wider ones are bigints. */
export interface ContractInterface<A extends Abi> {
  encodeCall<N extends FunctionName<A>>(name: N, args: Arguments<A, N>): Hex
  /** The arguments, if `data` is exactly the standard encoding of a call to `name`. */
  decodeCall<N extends FunctionName<A>>(name: N, data: Hex): Arguments<A, N> | undefined
  /** @throws If `address` has no contract, or the call reverts. */
  read<N extends FunctionName<A>>(
    node: NodeClient,
    address: Address,
    name: N,
    args: Arguments<A, N>,
  ): Promise<Result<A, N>>
  eventTopic(name: ExtractAbiEventNames<A>): Hex
  /** The event's fields, if the log is that event. */
  decodeEvent<N extends ExtractAbiEventNames<A>>(
    name: N,
    log: { topics: readonly Hex[]; data: Hex },
  ): Fields<ExtractAbiEvent<A, N>['inputs']> | undefined
  /** Revert data as `Name(arguments)`, or a revert string as it is. Undefined if the ABI does not know it. */
  describeRevert(data: Hex): string | undefined
}

/** The address that was read from holds no contract on this network. */
export class MissingContractError extends Error {
  override readonly name = 'MissingContractError'
}

export function defineContract<const A extends Abi>(abi: A): ContractInterface<A> {
  const coder = new Interface(abi as InterfaceAbi)
  const functionOf = (name: string): FunctionFragment => coder.getFunction(name) as FunctionFragment
  const eventOf = (name: string): EventFragment => coder.getEvent(name) as EventFragment
  const encodeCall = (name: string, args: unknown): Hex => coder.encodeFunctionData(name, args as unknown[]) as Hex

  return {
    encodeCall,
    decodeCall: (name, data) =>
      unlessMalformed(() => {
        const args = toPlainList(functionOf(name).inputs, coder.decodeFunctionData(name, data))
        // A review must not describe data that the contract could read another way.
        return encodeCall(name, args) === data.toLowerCase() ? (args as never) : undefined
      }),
    async read(node, address, name, args) {
      const data = await node.call({ to: address, data: encodeCall(name, args) })
      if (data === '0x') throw new MissingContractError(`There is no contract at ${address} on this network.`)
      const values = toPlainList(functionOf(name).outputs, coder.decodeFunctionResult(name, data))
      return (values.length === 1 ? values[0] : values) as never
    },
    eventTopic: (name) => eventOf(name).topicHash as Hex,
    decodeEvent: (name, { topics, data }) =>
      unlessMalformed(() => toFields(eventOf(name).inputs, coder.decodeEventLog(name, data, topics)) as never),
    describeRevert: (data) =>
      unlessMalformed(() => {
        const error = coder.parseError(data)
        if (!error) return undefined
        return error.signature === 'Error(string)' ? String(error.args[0]) : `${error.name}(${error.args.join(', ')})`
      }),
  }
}

function unlessMalformed<T>(decode: () => T): T | undefined {
  try {
    return decode()
  } catch {
    return undefined
  }
}

// ethers decodes into proxies and bigints. These give the plain values that the types above promise.

function toPlain(type: ParamType, value: unknown): unknown {
  if (type.isArray()) return Array.from(value as unknown[], (item) => toPlain(type.arrayChildren, item))
  if (type.isTuple()) {
    const named = type.components.every(({ name }) => name)
    return (named ? toFields : toPlainList)(type.components, value as unknown[])
  }
  return /^u?int(8|16|24|32|40|48)$/.test(type.type) ? Number(value) : value
}

function toPlainList(types: readonly ParamType[], values: readonly unknown[]): unknown[] {
  return types.map((type, index) => toPlain(type, values[index]))
}

function toFields(types: readonly ParamType[], values: readonly unknown[]): Record<string, unknown> {
  return Object.fromEntries(types.map((type, index) => [type.name, toPlain(type, values[index])]))
}
