import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { type Answer, change } from '../api.ts'
import { Dialog, Opener } from '../parts/Dialog.tsx'
import { Input } from '../parts/Fields.tsx'
import { Form } from '../parts/Form.tsx'
import { Loaded, Page, Table, Tag } from '../parts/Layout.tsx'
import { PolicyScreen } from '../policy/PolicyScreen.tsx'
import { useRead } from '../useRead.ts'
import { Project } from './Project.tsx'

/** `path` may name a project, and then a policy or `new`. */
export function Projects({ path: [projectId, policyId] }: { path: string[] }): VNode {
  return (
    <Loaded of={useRead('projects', {})}>
      {(projects) => {
        const project = projects.find(({ id }) => id === projectId)
        if (!project) return <ProjectList projects={projects} />
        if (policyId) return <PolicyScreen project={project} policyId={policyId} />
        return <Project project={project} all={projects} />
      }}
    </Loaded>
  )
}

function ProjectList({ projects }: { projects: Answer<'projects'> }): VNode {
  return (
    <Page
      title="Projects"
      about="Each has its own keys, policies and budgets."
      actions={<Opener label="New project" look="primary" dialog={(close) => <NewProject onClose={close} />} />}
    >
      <div class="card">
        <Table
          rows={projects}
          keyOf={({ id }) => id}
          empty="Make a project for each dapp whose fees you pay."
          columns={{
            Project: ({ id, name, policies }) => (
              <>
                <a href={`#/projects/${id}`}>{name}</a>
                {policies.some(({ isOpen }) => isOpen) && <Tag tone="warning">Open to all</Tag>}
              </>
            ),
            'Default policy': ({ policies, defaultPolicyId }) =>
              policies.find(({ id }) => id === defaultPolicyId)?.name ?? 'None',
            Policies: ({ policies }) => policies.length,
            Keys: ({ keys }) => keys.length,
          }}
        />
      </div>
    </Page>
  )
}

function NewProject({ onClose }: { onClose(): void }): VNode {
  const [name, setName] = useState('')
  async function create(): Promise<void> {
    location.hash = `/projects/${(await change('createProject', { name })).id}`
  }
  return (
    <Dialog title="New project" onClose={onClose}>
      <Form action="Create project" onSubmit={create} onCancel={onClose}>
        <Input label="Name" name="name" value={name} onChange={setName} />
      </Form>
    </Dialog>
  )
}
