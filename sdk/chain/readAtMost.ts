/** A reply's body, or undefined if it is longer. It is counted as it comes, as a server can lie about the length. */
export async function readAtMost({ body }: Response, maxBytes: number): Promise<Blob | undefined> {
  if (!body) return new Blob()
  const reader = body.getReader()
  const chunks: BlobPart[] = []
  for (let size = 0; size <= maxBytes; ) {
    const { done, value } = await reader.read()
    if (done) return new Blob(chunks)
    size += value.length
    chunks.push(value)
  }
  await reader.cancel()
  return undefined
}
