import { render } from 'preact'
import '../../pages/page.css'
import './oracle.css'
import { App } from './App.tsx'

render(<App />, document.body)
