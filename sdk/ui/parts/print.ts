import { render, type VNode } from 'preact'

/** Prints `content` alone, without the wallet or a dapp around it. */
export function print(content: VNode): void {
  document.querySelector('.printout')?.remove()
  const sheet = document.body.appendChild(Object.assign(document.createElement('div'), { className: 'printout' }))
  render(content, sheet)
  // It may hold a phrase, so it must not stay in the page.
  window.addEventListener('afterprint', () => sheet.remove(), { once: true })
  window.print()
}
