import { useState } from 'preact/hooks'

/** Which of a screen's pages is showing. `go(page)` is a handler that turns to it. */
export function usePage<Page>(first: Page): [page: Page, go: (page: Page) => () => void] {
  const [page, setPage] = useState(first)
  return [page, (next) => () => setPage(next)]
}
