/** Whether an Accept header ranks HTML above JSON (RFC 9110, 12.5.1). A tie goes to JSON. */
export function prefersHtml(accept = ''): boolean {
  const weights = new Map(
    accept
      .toLowerCase()
      .split(',')
      .map((range) => [range.split(';')[0]?.trim(), Number(/;\s*q=([\d.]+)/.exec(range)?.[1] ?? 1)]),
  )
  const weightOf = (type: string, subtype: string): number =>
    weights.get(`${type}/${subtype}`) ?? weights.get(`${type}/*`) ?? weights.get('*/*') ?? 0
  return weightOf('text', 'html') > weightOf('application', 'json')
}
