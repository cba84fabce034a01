import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { Warning } from '../../../../../sdk/ui/parts/Notice.tsx'
import type { ProjectRecord } from '../../../projects/records.ts'
import { type Scope, scopes } from '../../../projects/scopes.ts'
import { change } from '../api.ts'
import { Confirm, Dialog, Opener } from '../parts/Dialog.tsx'
import { Check, Input } from '../parts/Fields.tsx'
import { Form } from '../parts/Form.tsx'
import { Card, Copyable, Table, Tag } from '../parts/Layout.tsx'
import { Moment } from '../parts/Moment.tsx'

const scopeHints: Record<Scope, string> = {
  'paymaster:read': 'Lists tokens and prices.',
  'paymaster:sponsor': 'Gets signed quotes, which spend the budget.',
}

export function Keys({ project }: { project: ProjectRecord }): VNode {
  const [issued, setIssued] = useState<string>()
  const show = ({ key }: { key: string }): void => setIssued(key)
  const hide = (): void => setIssued(undefined)
  return (
    <Card
      title="API keys"
      about="For your servers. A page in a browser should use a public policy's id."
      actions={
        <Opener label="New key" dialog={(close) => <NewKey projectId={project.id} onIssued={show} onClose={close} />} />
      }
    >
      <Table
        rows={project.keys}
        keyOf={({ id }) => id}
        empty="Make a key to ask for quotes from a server."
        columns={{
          Name: ({ name }) => <strong>{name}</strong>,
          Key: ({ hint }) => <span class="mono">spk_…{hint}</span>,
          Scopes: (key) => key.scopes.map((scope) => <Tag key={scope}>{scope}</Tag>),
          Issued: ({ issuedAt }) => <Moment at={issuedAt} />,
          Actions: ({ id, revision, name }) => (
            <>
              <Confirm
                label="Rotate"
                look="link"
                title={`Rotate ${name}?`}
                work={() => change('rotateKey', { id, revision }).then(show)}
              >
                You get a new key, and the old one stops working at once. To change over with no gap, make a second key
                and revoke this one afterwards.
              </Confirm>
              <Confirm label="Revoke" look="link" title={`Revoke ${name}?`} work={() => change('revokeKey', { id })}>
                The key stops working at once, and for good.
              </Confirm>
            </>
          ),
        }}
      />
      {issued && (
        <Dialog title="Your new key" onClose={hide}>
          <Form action="Done" onSubmit={hide}>
            <Warning>Copy it now. Only its hash is stored, so it cannot be shown again.</Warning>
            <Copyable text={issued} what="the key" isBlock />
          </Form>
        </Dialog>
      )}
    </Card>
  )
}

interface NewKeyProps {
  projectId: string
  onIssued(issued: { key: string }): void
  onClose(): void
}

function NewKey({ projectId, onIssued, onClose }: NewKeyProps): VNode {
  const [name, setName] = useState('')
  const [chosen, setChosen] = useState<Scope[]>([...scopes])
  const create = (): Promise<void> =>
    change('createKey', { projectId, name, scopes: chosen }).then(onIssued).then(onClose)
  return (
    <Dialog title="New key" onClose={onClose}>
      <Form action="Create key" onSubmit={create} onCancel={onClose}>
        <Input label="Name" name="name" value={name} onChange={setName} hint="Where it will be used." />
        {scopes.map((scope) => (
          <Check
            key={scope}
            label={scope}
            hint={scopeHints[scope]}
            value={chosen.includes(scope)}
            onChange={(isOn) => setChosen(scopes.filter((each) => (each === scope ? isOn : chosen.includes(each))))}
          />
        ))}
      </Form>
    </Dialog>
  )
}
