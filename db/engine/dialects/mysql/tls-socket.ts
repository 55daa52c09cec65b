import { connect, type Socket } from 'node:net';

/**
 * A socket for mysql2 to encrypt, whose certificate is checked against `host`. mysql2 does not tell Node the host if
 * it is an IP address. Node then goes by the socket's `_host`, which it only sets for names, and else by "localhost".
 */
export function connectForTls(host: string, port: number): Socket {
  return Object.assign(connect({ host, port, noDelay: true, keepAlive: true }), { _host: host });
}
