import { useEffect, useState } from 'preact/hooks'
import { linkMarker } from '../sdk/wallet/index.ts'

/** The signing request in the host's address, if there is one. It is taken out, so that a reload does not ask again. */
export function useSigningLink(): string | undefined {
  const [link, setLink] = useState(takeLink)
  useEffect(() => {
    const listening = new AbortController()
    window.addEventListener('hashchange', () => setLink(takeLink()), listening)
    return () => listening.abort()
  }, [])
  return link
}

function takeLink(): string | undefined {
  const { hash, pathname, search } = location
  if (!hash.startsWith(linkMarker)) return undefined
  history.replaceState(null, '', pathname + search)
  return hash
}
