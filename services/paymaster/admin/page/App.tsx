import { signal } from '@preact/signals'
import type { VNode } from 'preact'
import { TaskButton } from '../../../../sdk/ui/parts/Button.tsx'
import { Icon, type IconName, Logo } from '../../../../sdk/ui/parts/Icon.tsx'
import { isLoggedIn, logOut } from './api.ts'
import { Funds } from './funds/Funds.tsx'
import { FundsWarning } from './funds/FundsWarning.tsx'
import { LogIn } from './LogIn.tsx'
import { Dialog } from './parts/Dialog.tsx'
import { Loaded } from './parts/Layout.tsx'
import { Projects } from './projects/Projects.tsx'
import { ServiceContext } from './service.ts'
import { Debts } from './usage/Debts.tsx'
import { Overview } from './usage/Overview.tsx'
import { useRead } from './useRead.ts'

const sections: Record<string, { title: string; icon: IconName; Screen(props: { path: string[] }): VNode }> = {
  overview: { title: 'Overview', icon: 'panel', Screen: Overview },
  projects: { title: 'Projects', icon: 'key', Screen: Projects },
  funds: { title: 'Funds', icon: 'shield', Screen: Funds },
  debts: { title: 'Debts', icon: 'paper', Screen: Debts },
}

const hash = signal(location.hash)
addEventListener('hashchange', () => {
  hash.value = location.hash
})

const brand = (
  <>
    <Logo />
    Sparekey paymaster
  </>
)

export function App(): VNode {
  const service = useRead('service', {})
  if (!service.value) {
    return (
      <main class="entrance">
        <div class="card">
          <h1 class="brand">{brand}</h1>
          {isLoggedIn.value ? <Loaded of={service}>{() => null}</Loaded> : <LogIn />}
        </div>
      </main>
    )
  }

  const [, name = '', ...path] = hash.value.split('/')
  const current = Object.hasOwn(sections, name) ? name : 'overview'
  const { Screen } = sections[current] as (typeof sections)[string]
  return (
    <ServiceContext.Provider value={service.value}>
      <div class="admin">
        <header class="side">
          <p class="brand">{brand}</p>
          <nav>
            {Object.entries(sections).map(([section, { title, icon }]) => (
              <a key={section} href={`#/${section}`} aria-current={section === current ? 'page' : undefined}>
                <Icon name={icon} />
                {title}
              </a>
            ))}
          </nav>
          <div class="session">
            <small>Chain {service.value.chainId}</small>
            <TaskButton look="link" work={logOut}>
              Log out
            </TaskButton>
          </div>
        </header>
        <main>
          <FundsWarning />
          <Screen key={hash.value} path={path} />
        </main>
      </div>
      {/* Over the screen and not in its place, so that a form that is half filled in survives. */}
      {!isLoggedIn.value && (
        <div class="curtain">
          <Dialog title="Your session has ended" onClose={() => location.reload()}>
            <LogIn />
          </Dialog>
        </div>
      )}
    </ServiceContext.Provider>
  )
}
