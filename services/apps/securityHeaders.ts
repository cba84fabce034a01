const LOCAL = 'http://localhost:* http://127.0.0.1:*'
/** The user chooses the networks and the dapps, so these cannot be listed by name. */
const SECURE_OR_LOCAL = `https: ${LOCAL}`

/** Whether the apps' policy lets them call `url`. */
export function mayFetch({ protocol, hostname }: URL): boolean {
  return protocol === 'https:' || SECURE_OR_LOCAL.split(' ').includes(`${protocol}//${hostname}:*`)
}

const strict = (images: string): string[] => [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  `img-src ${images}`,
  `connect-src ${SECURE_OR_LOCAL}`,
  "base-uri 'none'",
  "form-action 'none'",
]

function headers(directives: string[], images = "'self' data:"): Record<string, string> {
  return {
    'Content-Security-Policy': [...strict(images), ...directives].join('; '),
    'X-Content-Type-Options': 'nosniff',
    'Referrer-Policy': 'no-referrer',
  }
}

/**
 * Every response of the host's origin needs these, errors too: a framed dapp that could navigate to any page
 * there would be in the origin that holds the vault. Browsers ignore `frame-ancestors` in a meta tag.
 */
export const hostHeaders = headers([
  // A policy cannot name [::1] or a range, so the host's bar is what limits http to this computer.
  'frame-src https: http:',
  "frame-ancestors 'none'",
])

/**
 * With a session key the dapp signs on a click, which a site that framed it could steal. So only the host and
 * pages on this computer may frame it. `blob:` is for the previews of images.
 */
export function sampleDappHeaders(hostUrl: string): Record<string, string> {
  return headers(["worker-src 'self'", `frame-ancestors ${new URL(hostUrl).origin} ${LOCAL}`], "'self' data: blob:")
}

/** Web3Auth adds styles, frames its own pages, calls servers that it chooses as it runs, and loads hCaptcha. */
export const socialLoginHeaders = {
  ...headers([]),
  'Content-Security-Policy': [
    "default-src 'none'",
    "script-src 'self' https://hcaptcha.com https://*.hcaptcha.com",
    "style-src 'self' 'unsafe-inline' https:",
    'font-src https:',
    "img-src 'self' data: https:",
    "connect-src 'self' https: wss:",
    'frame-src https:',
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; '),
  'Referrer-Policy': 'strict-origin',
}
