// Imported for its effect: `@pimlico/mock-paymaster` needs `Promise.withResolvers`, which Node 20 lacks.
function withResolvers(): object {
  const settlers = {}
  const promise = new Promise((resolve, reject) => Object.assign(settlers, { resolve, reject }))
  return { promise, ...settlers }
}

if (!('withResolvers' in Promise)) Object.assign(Promise, { withResolvers })

export {}
