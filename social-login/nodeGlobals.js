// Web3Auth's dependencies expect Node's globals. The build puts these wherever they are named.
export { Buffer } from 'buffer/index.js'
export { default as process } from 'process/browser.js'
