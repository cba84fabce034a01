import type { Site } from '../provider/index.ts'
import type { Networks } from './networks.ts'
import type { Permission, Profile } from './storage/profile.ts'
import type { StoredRecord } from './storage/record.ts'

export function isSameSite(a: Site, b: Site): boolean {
  return a.origin === b.origin && a.reportedBy === b.reportedBy
}

/** Which account each connected site may see and ask of. */
export class Permissions {
  readonly #profile: StoredRecord<Profile>
  readonly #networks: Networks

  constructor({ profile, networks }: { profile: StoredRecord<Profile>; networks: Networks }) {
    this.#profile = profile
    this.#networks = networks
  }

  /** Consent given on a network that the wallet no longer has does not carry over to another. */
  all(): Permission[] {
    return this.#profile.current.value.permissions.filter(({ chainId }) =>
      this.#networks.all.some((network) => network.chainId === chainId),
    )
  }

  of(site: Site): Permission | undefined {
    return this.all().find((permission) => isSameSite(permission.site, site))
  }

  grant(permission: Permission): Promise<void> {
    return this.#replace(permission.site, [permission])
  }

  revoke(site: Site): Promise<void> {
    return this.#replace(site, [])
  }

  #replace(site: Site, replacement: Permission[]): Promise<void> {
    return this.#profile.update((profile) => ({
      ...profile,
      permissions: [...replacement, ...profile.permissions.filter((other) => !isSameSite(other.site, site))],
    }))
  }
}
