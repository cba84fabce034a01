import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { plural } from '../../../../../sdk/ui/parts/text.ts'
import type { PolicyRecord, ProjectRecord } from '../../../projects/records.ts'
import { change } from '../api.ts'
import { Confirm, Dialog, Opener } from '../parts/Dialog.tsx'
import { Choice, Input } from '../parts/Fields.tsx'
import { Form } from '../parts/Form.tsx'
import { Card, Page, Table, Tag } from '../parts/Layout.tsx'
import { Budgets } from './Budgets.tsx'
import { Keys } from './Keys.tsx'

export function Project({ project, all }: { project: ProjectRecord; all: ProjectRecord[] }): VNode {
  const open = all.flatMap(({ policies }) => policies).find(({ isOpen }) => isOpen)
  const { id, revision } = project
  return (
    <Page
      title={project.name}
      actions={
        <>
          <Opener label="Settings" dialog={(close) => <Settings project={project} onClose={close} />} />
          <Confirm
            label="Delete project"
            title={`Delete ${project.name}?`}
            work={() => change('deleteProject', { id, revision })}
          >
            Its keys and policies stop working at once. Quotes that are already signed hold until they expire.
          </Confirm>
        </>
      }
    >
      <Card
        title="Policies"
        about="What the project pays for, and which tokens it takes."
        actions={
          <a class="button" href={`#/projects/${id}/new`}>
            New policy
          </a>
        }
      >
        <Table
          rows={project.policies}
          keyOf={(policy) => policy.id}
          empty="Nothing is paid for until the project has a policy."
          columns={{
            Policy: (policy) => (
              <>
                <a href={`#/projects/${id}/${policy.id}`}>{policy.name}</a>
                {policy.id === project.defaultPolicyId && <Tag tone="good">Default</Tag>}
              </>
            ),
            Access: ({ isOpen, rules }) =>
              isOpen ? <Tag tone="warning">Open to all</Tag> : <Tag>{rules.public ? 'Public id' : 'Key only'}</Tag>,
            Offers: describeOffer,
            Actions: (policy) => <OpenSwitch policy={policy} open={open} />,
          }}
        />
      </Card>
      <Keys project={project} />
      <Budgets project={project} />
    </Page>
  )
}

function describeOffer({ rules: { freeGas, tokens } }: PolicyRecord): string {
  const free =
    freeGas && `Free gas for ${freeGas.addresses === 'all' ? 'all' : plural(freeGas.addresses.length, 'account')}`
  return [free, tokens.length > 0 && plural(tokens.length, 'token')].filter(Boolean).join(' · ') || 'Nothing'
}

function OpenSwitch({ policy, open }: { policy: PolicyRecord; open?: PolicyRecord }): VNode {
  const work = (): Promise<unknown> =>
    change('chooseOpenPolicy', { id: policy.isOpen ? null : policy.id, seenId: open?.id ?? null })
  return policy.isOpen ? (
    <Confirm label="Close" look="link" title={`Close ${policy.name}?`} work={work}>
      Requests with no key and no policy id will be refused.
    </Confirm>
  ) : (
    <Confirm label="Make open" look="link" title={`Open ${policy.name} to all?`} work={work}>
      Anyone who can reach the service may then spend its budget, with no key and no policy id.
      {open && ` It takes the place of ${open.name}.`}
    </Confirm>
  )
}

function Settings({ project, onClose }: { project: ProjectRecord; onClose(): void }): VNode {
  const [name, setName] = useState(project.name)
  const [policyId, setPolicyId] = useState(project.defaultPolicyId ?? '')
  const { id, revision } = project
  const save = (): Promise<void> =>
    change('changeProject', { id, revision, name, defaultPolicyId: policyId || null }).then(onClose)
  return (
    <Dialog title="Project settings" onClose={onClose}>
      <Form action="Save" onSubmit={save} onCancel={onClose}>
        <Input label="Name" name="name" value={name} onChange={setName} />
        <Choice<string>
          label="Default policy"
          hint="For a request that has a key and no policy id."
          value={policyId}
          onChange={setPolicyId}
          options={{ '': 'None', ...Object.fromEntries(project.policies.map((policy) => [policy.id, policy.name])) }}
        />
      </Form>
    </Dialog>
  )
}
