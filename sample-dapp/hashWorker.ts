// Hashes the file it is sent, so that a large one does not freeze the page.
import { type FileDigest, hashBlob } from 'sparekey/as2'

export type HashReport =
  { type: 'progress'; bytesHashed: number } | { type: 'done'; digest: FileDigest } | { type: 'unreadable' }

function report(message: HashReport): void {
  postMessage(message)
}

addEventListener('message', ({ data: file }: MessageEvent<Blob>) => {
  hashBlob(file, { onProgress: (bytesHashed) => report({ type: 'progress', bytesHashed }) }).then(
    (digest) => report({ type: 'done', digest }),
    () => report({ type: 'unreadable' }),
  )
})
