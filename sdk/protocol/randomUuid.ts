/** A version 4 UUID. `crypto.randomUUID` is missing on plain http pages, where dapps also run. */
export function randomUuid(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(36))
  return 'xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx'.replace(/[xy]/g, (slot, at: number) => {
    const digit = (bytes[at] as number) % 16
    return (slot === 'x' ? digit : 8 + (digit % 4)).toString(16)
  })
}
