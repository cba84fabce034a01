import { expect, type Page } from '@playwright/test'

/**
 * Opens `url`, and checks both the text of its content security policy and that the browser holds the page to it.
 * @param framers The value of `frame-ancestors`.
 */
export async function openUnderStrictPolicy(page: Page, url: string, framers = "'none'"): Promise<void> {
  await page.goto(url)
  const { policy, hasRun } = await page.evaluate(async () => {
    const refusal = new Promise<SecurityPolicyViolationEvent>((resolve) =>
      document.addEventListener('securitypolicyviolation', resolve),
    )
    document.head.append(Object.assign(document.createElement('script'), { text: 'window.hasRun = true' }))
    return 'hasRun' in window ? { policy: '', hasRun: true } : { policy: (await refusal).originalPolicy, hasRun: false }
  })
  expect(hasRun, `an inline script at ${url}`).toBe(false)

  const entries = policy.split(';').map((directive) => directive.trim().split(/ (.*)/, 2))
  expect(policy).not.toContain('unsafe-')
  expect({ 'object-src': "'none'", ...Object.fromEntries(entries) }).toMatchObject({
    'default-src': "'none'",
    'script-src': "'self'",
    'style-src': "'self'",
    'object-src': "'none'",
    'base-uri': "'none'",
    'form-action': "'none'",
    'frame-ancestors': framers,
  })
}
