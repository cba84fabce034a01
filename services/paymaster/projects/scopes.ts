/** `read` asks for prices and token lists; `sponsor` gets stubs and signed quotes. */
export const scopes = ['paymaster:read', 'paymaster:sponsor'] as const
export type Scope = (typeof scopes)[number]
