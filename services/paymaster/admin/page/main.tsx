import { render } from 'preact'
import '../../../pages/page.css'
import './admin.css'
import './forms.css'
import { App } from './App.tsx'

render(<App />, document.body)
