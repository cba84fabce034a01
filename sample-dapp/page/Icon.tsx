import type { VNode } from 'preact'

const paths = {
  check: 'm6 12.5 4.2 4.2L18 7.5',
  dash: 'M8 12h8',
  file: 'M5.5 3h8l5 5v13h-13zM13.5 3v5h5M9 13h6M9 17h4',
  pen: 'm4 20 1-4.5L16.5 4 20 7.5 8.5 19zM14 6.5l3.5 3.5M14 20h6',
  upload: 'M5.5 3h8l5 5v13h-13zM13.5 3v5h5M12 17.5v-6M9.5 14l2.5-2.5 2.5 2.5',
  wallet: 'M3.5 6.5h17v12h-17zM15 12.5h2',
  warning: 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18M12 7.5v5.5M12 16.4v.1',
}

/** Decoration only: the text beside it carries the meaning. */
export function Icon({ name }: { name: keyof typeof paths }): VNode {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={paths[name]} />
    </svg>
  )
}
