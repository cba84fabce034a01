// Written by `npm run artifacts` from contracts/.

export const blsGatewayAbi = [
  {"type":"function","name":"aggregateSignatures","inputs":[{"name":"ops","type":"tuple[]","components":[{"name":"sender","type":"address"},{"name":"nonce","type":"uint256"},{"name":"initCode","type":"bytes"},{"name":"callData","type":"bytes"},{"name":"accountGasLimits","type":"bytes32"},{"name":"preVerificationGas","type":"uint256"},{"name":"gasFees","type":"bytes32"},{"name":"paymasterAndData","type":"bytes"},{"name":"signature","type":"bytes"}]}],"outputs":[{"name":"","type":"bytes"}],"stateMutability":"view"},
  {"type":"function","name":"aggregatesSignatures","inputs":[],"outputs":[{"name":"","type":"bytes4"}],"stateMutability":"pure"},
  {"type":"function","name":"keyOf","inputs":[{"name":"id","type":"address"}],"outputs":[{"name":"key","type":"bytes"}],"stateMutability":"view"},
  {"type":"function","name":"register","inputs":[{"name":"key","type":"bytes"}],"outputs":[{"name":"id","type":"address"}],"stateMutability":"nonpayable"},
  {"type":"function","name":"validateSignatures","inputs":[{"name":"ops","type":"tuple[]","components":[{"name":"sender","type":"address"},{"name":"nonce","type":"uint256"},{"name":"initCode","type":"bytes"},{"name":"callData","type":"bytes"},{"name":"accountGasLimits","type":"bytes32"},{"name":"preVerificationGas","type":"uint256"},{"name":"gasFees","type":"bytes32"},{"name":"paymasterAndData","type":"bytes"},{"name":"signature","type":"bytes"}]},{"name":"signature","type":"bytes"}],"outputs":[],"stateMutability":"view"},
  {"type":"function","name":"validateUserOpSignature","inputs":[{"name":"op","type":"tuple","components":[{"name":"sender","type":"address"},{"name":"nonce","type":"uint256"},{"name":"initCode","type":"bytes"},{"name":"callData","type":"bytes"},{"name":"accountGasLimits","type":"bytes32"},{"name":"preVerificationGas","type":"uint256"},{"name":"gasFees","type":"bytes32"},{"name":"paymasterAndData","type":"bytes"},{"name":"signature","type":"bytes"}]}],"outputs":[{"name":"","type":"bytes"}],"stateMutability":"view"},
  {"type":"function","name":"verify","inputs":[{"name":"key","type":"bytes"},{"name":"digest","type":"bytes32"},{"name":"proof","type":"bytes"}],"outputs":[{"name":"","type":"bytes4"}],"stateMutability":"view"},
  {"type":"event","name":"KeyRegistered","inputs":[{"name":"id","type":"address","indexed":true}],"anonymous":false},
  {"type":"error","name":"MalformedSignature","inputs":[{"name":"sender","type":"address"}]},
  {"type":"error","name":"NotAKey","inputs":[]},
  {"type":"error","name":"PrecompileFailed","inputs":[{"name":"precompile","type":"address"}]},
  {"type":"error","name":"WrongSignature","inputs":[]},
] as const
