// Written by `npm run artifacts` from contracts/.

export const sparekeyPaymasterCodeHash: `0x${string}` = '0x4c9014a185a7fc6db3685d0822081824a60d4ac8eda176a67e9a8dd98ec65356'
