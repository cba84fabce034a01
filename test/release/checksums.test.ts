import { expect, test } from 'vitest'
import { checksumOf, releases } from './fixtures.ts'

const checksums = {
  'release-1': '2904cd5465e6a2b39684cb0015bd40f80bf0f9bb13c0df9ae1adacb5a44a3b5d',
}

test("no release's fixtures were edited or removed: users hold such files, so mend the code that reads them", () => {
  expect(Object.fromEntries(releases.map((release) => [release.name, checksumOf(release)]))).toEqual(checksums)
})
