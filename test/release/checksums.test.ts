import { expect, test } from 'vitest'
import { checksumOf, releases } from './fixtures.ts'

const checksums = {
  'release-1': 'cef2b22abf17b2dc19e29d081dd2b1025cb83ac213c5b8c6b9f22af28ead60cb',
}

test("no release's fixtures were edited or removed: users hold such files, so mend the code that reads them", () => {
  expect(Object.fromEntries(releases.map((release) => [release.name, checksumOf(release)]))).toEqual(checksums)
})
