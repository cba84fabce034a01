import type { Config, Network } from '../../sdk/chain/index.ts'

/** What the host, the sample dapp and the extension read from their `config.json`. */
export function appConfig(ports: { host: number; dapp: number; social?: number }, network: Network): Config {
  return {
    version: 1,
    // Not 127.0.0.1: passkeys need a domain name.
    hostUrl: `http://localhost:${ports.host}`,
    sampleDappUrl: `http://localhost:${ports.dapp}`,
    ...(ports.social && { socialLoginUrl: `http://localhost:${ports.social}` }),
    networks: [network],
  }
}

export function serializeConfig(config: Config | (Omit<Config, 'networks'> & { networks: [] })): string {
  return `${JSON.stringify(config, null, 2)}\n`
}
