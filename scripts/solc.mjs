#!/usr/bin/env node
// Lets forge use the npm build of solc, so that no compiler is downloaded and every machine emits the same bytes.
import { text } from 'node:stream/consumers'
import solc from 'solc'

if (process.argv.includes('--version')) {
  console.log(`solc, the solidity compiler commandline interface\nVersion: ${solc.version()}`)
} else {
  process.stdout.write(solc.compile(await text(process.stdin)))
}
