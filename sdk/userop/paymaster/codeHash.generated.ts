// Written by `npm run artifacts` from contracts/.

export const sparekeyPaymasterCodeHash: `0x${string}` = '0x3201bd21e3e4fcf2d6badea6761e4fa6d07689d037d4cd91541de4a0b09b62af'
