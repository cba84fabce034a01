import { render } from 'preact'
import '../../../sdk/ui/styles/tokens.css'
import '../../../sdk/ui/styles/controls.css'
import '../../../sdk/ui/styles/content.css'
import './oracle.css'
import { App } from './App.tsx'

render(<App />, document.body)
