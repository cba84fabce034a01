import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { logIn } from './api.ts'
import { Input } from './parts/Fields.tsx'
import { Form } from './parts/Form.tsx'

export function LogIn(): VNode {
  const [password, setPassword] = useState('')
  return (
    <Form action="Log in" onSubmit={() => logIn(password)}>
      <Input
        label="Password"
        name="password"
        kind="password"
        value={password}
        onChange={setPassword}
        hint="The service printed it on its first start. To choose another, start it with SPAREKEY_PAYMASTER_ADMIN_PASSWORD."
      />
    </Form>
  )
}
