import type { Site } from '../provider/index.ts'
import type { Permission, Profile } from './storage/profile.ts'
import type { StoredRecord } from './storage/record.ts'

export function isSameSite(a: Site, b: Site): boolean {
  return a.origin === b.origin && a.reportedBy === b.reportedBy
}

/** Which account each connected site may see and ask of. */
export class Permissions {
  readonly #profile: StoredRecord<Profile>

  constructor(profile: StoredRecord<Profile>) {
    this.#profile = profile
  }

  of(site: Site): Permission | undefined {
    return this.#profile.current.value.permissions.find((permission) => isSameSite(permission.site, site))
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
