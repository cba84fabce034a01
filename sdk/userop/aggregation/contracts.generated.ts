// Written by `npm run artifacts` from contracts/.

export const addressRegistryAbi = [
  {"type":"function","name":"addressAt","inputs":[{"name":"index","type":"uint256"}],"outputs":[{"name":"entry","type":"address"}],"stateMutability":"view"},
  {"type":"function","name":"count","inputs":[],"outputs":[{"name":"","type":"uint256"}],"stateMutability":"view"},
  {"type":"function","name":"indexesOf","inputs":[{"name":"entries","type":"address[]"}],"outputs":[{"name":"indexes","type":"uint256[]"}],"stateMutability":"view"},
  {"type":"function","name":"register","inputs":[{"name":"entries","type":"address[]"}],"outputs":[],"stateMutability":"nonpayable"},
  {"type":"event","name":"AddressRegistered","inputs":[{"name":"entry","type":"address","indexed":true},{"name":"index","type":"uint256","indexed":false}],"anonymous":false},
  {"type":"error","name":"UnknownIndex","inputs":[{"name":"index","type":"uint256"}]},
] as const

export const expanderAbi = [
  {"type":"constructor","inputs":[{"name":"gateway","type":"address"}],"stateMutability":"nonpayable"},
  {"type":"fallback","stateMutability":"nonpayable"},
  {"type":"function","name":"decode","inputs":[{"name":"bundle","type":"bytes"}],"outputs":[{"name":"entryPoint","type":"address"},{"name":"data","type":"bytes"}],"stateMutability":"view"},
  {"type":"error","name":"TrailingBytes","inputs":[{"name":"length","type":"uint256"}]},
  {"type":"error","name":"Truncated","inputs":[]},
  {"type":"error","name":"UnknownForm","inputs":[{"name":"form","type":"uint256"}]},
  {"type":"error","name":"UnknownFormat","inputs":[{"name":"format","type":"uint256"}]},
] as const

export const decompressorAbi = [
  {"type":"constructor","inputs":[{"name":"gateway","type":"address"},{"name":"registry","type":"address"}],"stateMutability":"nonpayable"},
  {"type":"fallback","stateMutability":"nonpayable"},
  {"type":"function","name":"decode","inputs":[{"name":"bundle","type":"bytes"}],"outputs":[{"name":"entryPoint","type":"address"},{"name":"data","type":"bytes"}],"stateMutability":"view"},
  {"type":"error","name":"NumberTooLarge","inputs":[]},
  {"type":"error","name":"TrailingBytes","inputs":[{"name":"length","type":"uint256"}]},
  {"type":"error","name":"Truncated","inputs":[]},
  {"type":"error","name":"UnknownForm","inputs":[{"name":"form","type":"uint256"}]},
  {"type":"error","name":"UnknownFormat","inputs":[{"name":"format","type":"uint256"}]},
  {"type":"error","name":"UnknownKey","inputs":[{"name":"id","type":"address"}]},
] as const
