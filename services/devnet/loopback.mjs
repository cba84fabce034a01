// Preloaded into Alto, which listens on every interface and has no flag to say otherwise.
import { Server } from 'node:net'

const { listen } = Server.prototype

Server.prototype.listen = /** @type {typeof listen} */ (
  /**
   * @this {Server}
   * @param {import('node:net').ListenOptions} options
   * @param {(() => void)=} callback
   */
  function (options, callback) {
    if (typeof options !== 'object') throw new Error('Alto listens in a way that cannot be kept on loopback.')
    this.once('listening', () => {
      const { address, port } = /** @type {import('node:net').AddressInfo} */ (this.address())
      console.log(`Listening on ${address}:${port}`)
    })
    return listen.call(this, { ...options, host: '127.0.0.1' }, callback)
  }
)
