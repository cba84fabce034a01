import type { VNode } from 'preact'

const paths = {
  alert: 'M12 4 2.5 20h19zM12 10v4.5M12 17.4v.1',
  back: 'M15 5l-7 7 7 7',
  check: 'M5 12.5l4.5 4.5L19 7.5',
  code: 'M9 7l-5 5 5 5M15 7l5 5-5 5',
  coins: 'M5 7c0-4 14-4 14 0s-14 4-14 0v10c0 4 14 4 14 0V7M5 12c0 4 14 4 14 0',
  copy: 'M9 9h11v11H9zM15 5V4H4v11h1',
  device: 'M7 3h10v18H7zM11 17.5h2',
  down: 'M7 10l5 5 5-5',
  expand: 'M14 4h6v6M20 4l-8 8M10 6H4v14h14v-6',
  eye: 'M2.5 12c4.5-8 14.5-8 19 0-4.5 8-14.5 8-19 0zM12 9.5a2.5 2.5 0 1 0 0 5 2.5 2.5 0 0 0 0-5z',
  file: 'M6 3h8l5 5v13H6zM13 3v6h6M9.5 15l2 2 3.5-4',
  globe: 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18zM3 12h18M12 3c-5 5-5 13 0 18M12 3c5 5 5 13 0 18',
  in: 'M17 7 7 17M16 17H7V8',
  key: 'M8 12a4 4 0 1 0 0 8 4 4 0 0 0 0-8zM11 13l9-9M17 7l3 3M14.5 9.5l2 2',
  lock: 'M5 11h14v10H5zM8 11V7a4 4 0 0 1 8 0v4',
  next: 'M10 7l5 5-5 5',
  out: 'M7 17 17 7M8 7h9v9',
  panel: 'M3 5h18v14H3zM15 5v14',
  paper: 'M6 3h12v18H6zM9.5 8h5M9.5 12h5M9.5 16h3',
  passkey: 'M5 13v-2a7 7 0 0 1 14 0v4M8.5 18v-7a3.5 3.5 0 0 1 7 0v9M12 11v10',
  people: 'M9 5a3 3 0 1 0 0 6 3 3 0 0 0 0-6zM3 20a6 6 0 0 1 12 0M16 5.2a3 3 0 0 1 0 5.6M18 14.8a6 6 0 0 1 3 5.2',
  question: 'M9 9a3 3 0 1 1 4.5 2.6c-1 .6-1.5 1.2-1.5 2.4M12 17.9v.1',
  settings: 'M4 7h9M17 7h3M4 17h3M11 17h9M15 5a2 2 0 1 0 0 4 2 2 0 0 0 0-4zM9 15a2 2 0 1 0 0 4 2 2 0 0 0 0-4z',
  shield: 'M12 3l8 3v6c0 4.5-3.2 7.7-8 9-4.8-1.3-8-4.5-8-9V6zM9 12l2 2 4-4',
}
export type IconName = keyof typeof paths

export function Icon({ name }: { name: IconName }): VNode {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={paths[name]} />
    </svg>
  )
}

export function Logo(): VNode {
  return (
    <span class="logo">
      <Icon name="key" />
    </span>
  )
}
