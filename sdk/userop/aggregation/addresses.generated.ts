// Written by `npm run artifacts` from contracts/.

export const aggregationAddresses = {
  addressRegistry: '0x1B00d109cae318d39163234F28bC7B405f25D560',
  expander: '0x5ac743D5f4d28e38d478605E742E16B954288aae',
  decompressor: '0x896F24554aedef6777Ed4bE88124B506FB055004',
} as const
