// `npx tsx scripts/mutate.ts [TEXT]`: removes each check of the account in turn, in a temporary copy, and lists those
// that no unit test misses. TEXT keeps only the mutants whose line in the report contains it. Too slow for CI.
import { spawnSync } from 'node:child_process'
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { basename, join, resolve } from 'node:path'
import { foundryBinary } from '../services/tools/foundry.ts'

// solc ships no types.
const solc: { compile(input: string): string } = createRequire(import.meta.url)('solc')

const mutatedFolders = ['contracts/account', 'contracts/keys']

/** The few fields of solc's syntax tree that are read here. */
interface SyntaxNode {
  nodeType: string
  /** `offset:length:file`, in bytes. */
  src: string
  name?: string
  operator?: string
  expression?: SyntaxNode
  leftExpression?: SyntaxNode
  rightExpression?: SyntaxNode
  trueBody?: SyntaxNode
  functionName?: SyntaxNode
  arguments?: SyntaxNode[]
}

interface Mutant {
  path: string
  source: Buffer
  description: string
}

type Verdict = 'killed' | 'survived' | 'broken'

function parse(source: Buffer): unknown {
  const input = {
    language: 'Solidity',
    sources: { file: { content: source.toString() } },
    settings: { stopAfter: 'parsing', outputSelection: { file: { '': ['ast'] } } },
  }
  return JSON.parse(solc.compile(JSON.stringify(input))).sources.file.ast
}

function* descendants(value: unknown): Generator<SyntaxNode> {
  if (typeof value !== 'object' || value === null) return
  if ('nodeType' in value) yield value as SyntaxNode
  for (const child of Object.values(value)) yield* descendants(child)
}

/** The checks that `node` makes, and the text that takes the place of one to remove it. */
function checksOf(node: SyntaxNode): { checks: (SyntaxNode | undefined)[]; replacement: string } | undefined {
  switch (node.nodeType) {
    case 'RevertStatement':
      return { checks: [node], replacement: '{}' }
    case 'ModifierInvocation':
      return { checks: [node], replacement: '' }
    case 'ExpressionStatement':
      return /^_?(require|revert)/.test(node.expression?.expression?.name ?? '')
        ? { checks: [node], replacement: '{}' }
        : undefined
    // Signatures are refused by returning, not by reverting.
    case 'IfStatement':
      return node.trueBody?.nodeType === 'Block' ? undefined : { checks: [node.trueBody], replacement: '{}' }
    case 'BinaryOperation':
      return node.operator === '&&' || node.operator === '||'
        ? { checks: [node.leftExpression, node.rightExpression], replacement: String(node.operator === '&&') }
        : undefined
    case 'YulFunctionCall':
      return node.functionName?.name === 'and' ? { checks: node.arguments ?? [], replacement: 'not(0)' } : undefined
    default:
      return undefined
  }
}

function mutate(path: string, source: Buffer, check: SyntaxNode, replacement: string): Mutant {
  const [start = 0, length = 0] = check.src.split(':').map(Number)
  // A statement's range stops short of its semicolon, which may not follow a block.
  const end = start + length + (replacement === '{}' && source.at(start + length) === 0x3b ? 1 : 0)
  const before = source.subarray(0, start)
  const lines = before.toString().split('\n')
  const removed = source.toString('utf8', start, end).replace(/\s+/g, ' ')
  return {
    path,
    source: Buffer.concat([before, Buffer.from(replacement), source.subarray(end)]),
    description: `${path}:${lines.length}:${(lines.at(-1)?.length ?? 0) + 1} without ${removed}`,
  }
}

function mutantsOf(project: string, path: string): Mutant[] {
  const source = readFileSync(join(project, path))
  // Keyed, because a revert is often also the body of an `if`.
  const mutants = new Map<string, Mutant>()
  for (const node of descendants(parse(source))) {
    const found = checksOf(node)
    if (!found) continue
    for (const check of found.checks) {
      if (check) mutants.set(check.src, mutate(path, source, check, found.replacement))
    }
  }
  return [...mutants.values()]
}

function copyProject(target: string): string {
  for (const path of ['contracts', 'foundry.toml']) cpSync(path, join(target, path), { recursive: true })
  for (const path of ['node_modules', 'scripts']) symlinkSync(resolve(path), join(target, path))
  return target
}

function forge(project: string, ...args: string[]): { passed: boolean; output: string } {
  const { status, stdout, stderr } = spawnSync(foundryBinary('forge'), args, {
    cwd: project,
    encoding: 'utf8',
    maxBuffer: Number.POSITIVE_INFINITY,
    env: { ...process.env, FOUNDRY_OUT: join(project, 'out'), FOUNDRY_CACHE_PATH: join(project, 'cache') },
  })
  return { passed: status === 0, output: stdout + stderr }
}

/**
 * Runs the unit tests of `tested` on the contracts of `mutated`. The tests load contracts as artifacts, so swapping
 * those spares compiling the tests again, which takes several times as long as all the rest.
 */
function test(tested: string, mutated: string): { verdict: Verdict; output: string } {
  const build = forge(mutated, 'build', ...mutatedFolders)
  if (!build.passed) return { verdict: 'broken', output: build.output }
  for (const path of sourcePaths(mutated)) {
    const artifacts = join('out', basename(path))
    if (existsSync(join(mutated, artifacts)))
      cpSync(join(mutated, artifacts), join(tested, artifacts), { recursive: true })
  }
  const { passed, output } = forge(tested, 'test', '--fail-fast', '--no-match-path', '**/invariant/**')
  if (passed) return { verdict: 'survived', output }
  return { verdict: output.includes('[FAIL') ? 'killed' : 'broken', output }
}

function judge(tested: string, mutated: string, mutant: Mutant): Verdict {
  const file = join(mutated, mutant.path)
  const original = readFileSync(file)
  writeFileSync(file, mutant.source)
  const { verdict } = test(tested, mutated)
  writeFileSync(file, original)
  return verdict
}

function sourcePaths(project: string): string[] {
  return mutatedFolders
    .flatMap((folder) => readdirSync(join(project, folder)).map((name) => `${folder}/${name}`))
    .filter((path) => path.endsWith('.sol'))
}

function run(scratch: string, filter: string): void {
  const tested = copyProject(join(scratch, 'tested'))
  const mutated = copyProject(join(scratch, 'mutated'))
  const mutants = sourcePaths(mutated)
    .flatMap((path) => mutantsOf(mutated, path))
    .filter((mutant) => mutant.description.includes(filter))
  if (mutants.length === 0) throw new Error(`No mutant matches "${filter}".`)

  const baseline = test(tested, mutated)
  if (baseline.verdict !== 'survived') throw new Error(`The tests fail with no check removed:\n${baseline.output}`)

  const unkilled: string[] = []
  for (const [index, mutant] of mutants.entries()) {
    const verdict = judge(tested, mutated, mutant)
    console.log(`${index + 1}/${mutants.length} ${verdict}: ${mutant.description}`)
    if (verdict !== 'killed') unkilled.push(`${verdict}: ${mutant.description}`)
  }
  console.log([`\n${mutants.length - unkilled.length} of ${mutants.length} mutants killed.`, ...unkilled].join('\n'))
  if (unkilled.length > 0) process.exitCode = 1
}

const scratch = mkdtempSync(join(tmpdir(), 'sparekey-mutate-'))
try {
  run(scratch, process.argv[2] ?? '')
} finally {
  rmSync(scratch, { recursive: true })
}
