// Written by `npm run artifacts` from contracts/.

export const sparekeyPaymasterCodeHash: `0x${string}` = '0xd79f92c89ef7523b5bcd78e61c0e662f54cc812f69ddabbd74f330231d9af959'
