// Written by `npm run artifacts` from contracts/.

export const blsGatewayAddress: `0x${string}` = '0x9960B89931D35860bB008BC77cb4a601D031C4aB'
