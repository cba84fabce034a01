import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { Button } from '../../../../../sdk/ui/parts/Button.tsx'
import { Warning } from '../../../../../sdk/ui/parts/Notice.tsx'
import { parsePolicy } from '../../../policy/policySchema.ts'
import type { PolicyRecord, ProjectRecord } from '../../../projects/records.ts'
import { ApiError, change } from '../api.ts'
import { Confirm } from '../parts/Dialog.tsx'
import { Form } from '../parts/Form.tsx'
import { Page } from '../parts/Layout.tsx'
import { PolicyFields } from './PolicyFields.tsx'
import { draftOf, type PolicyDraft, policyOf } from './policyDraft.ts'
import { Snippet } from './Snippet.tsx'

/** A new policy starts bounded, since addresses cost nothing to make. */
const starter = parsePolicy({
  freeGas: {
    addresses: 'all',
    limits: [
      { per: 'address', period: 'day', count: 10 },
      { per: 'project', period: 'day', wei: `${10n ** 17n}` },
    ],
  },
})

export function PolicyScreen({ project, policyId }: { project: ProjectRecord; policyId: string }): VNode {
  const latest = project.policies.find(({ id }) => id === policyId)
  const [base, setBase] = useState(latest)
  const [draft, setDraft] = useState<PolicyDraft>(() => draftOf(latest?.name ?? '', latest?.rules ?? starter))
  const leave = (): void => {
    location.hash = `/projects/${project.id}`
  }

  async function save(): Promise<void> {
    const policy = policyOf(draft)
    try {
      // One that was deleted meanwhile is made anew, so that the work is not lost.
      if (base && latest) await change('changePolicy', { id: base.id, revision: base.revision, ...policy }).then(leave)
      else
        location.hash = `/projects/${project.id}/${(await change('createPolicy', { projectId: project.id, ...policy })).id}`
    } catch (error) {
      if (!(error instanceof ApiError)) throw error
      throw new ApiError(error.status, error.message, error.field?.replace(/^rules\./, ''))
    }
  }

  function takeTheirs(theirs: PolicyRecord): void {
    setBase(theirs)
    setDraft(draftOf(theirs.name, theirs.rules))
  }

  return (
    <Page
      title={latest?.name ?? 'New policy'}
      about={
        <>
          In <a href={`#/projects/${project.id}`}>{project.name}</a>
        </>
      }
      actions={
        latest && (
          <Confirm
            label="Delete policy"
            title={`Delete ${latest.name}?`}
            work={() => change('deletePolicy', { id: latest.id, revision: latest.revision }).then(leave)}
          >
            Its id stops working at once. Quotes that are already signed hold until they expire.
          </Confirm>
        )
      }
    >
      {latest && <Snippet policy={latest} />}
      <Form action={latest ? 'Save policy' : 'Create policy'} onSubmit={save} onCancel={leave}>
        <PolicyFields draft={draft} edit={(edits) => setDraft((last) => ({ ...last, ...edits }))} />
        {policyId !== 'new' && !latest && (
          <Warning>This policy has been deleted. You can create it anew, under a new id.</Warning>
        )}
        {latest && latest.revision !== base?.revision && (
          <div class="conflict">
            <Warning>Someone else has changed this policy since you opened it.</Warning>
            <div class="actions">
              <Button onClick={() => takeTheirs(latest)}>Load their version</Button>
              <Button onClick={() => setBase(latest)}>Keep mine</Button>
            </div>
          </div>
        )}
      </Form>
    </Page>
  )
}
