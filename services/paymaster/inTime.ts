const patienceMs = 3000

/** A probe must answer while the node or the database hangs, since that is when it is needed. */
export function inTime<T>(work: Promise<T>): Promise<T> {
  let timer: NodeJS.Timeout
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error(`No answer in ${patienceMs} ms.`)), patienceMs)
  })
  return Promise.race([work, late]).finally(() => clearTimeout(timer))
}
