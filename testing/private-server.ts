import { programOf, SERVERS } from '../scripts/servers/programs.js';
import { startServer } from '../scripts/servers/start.js';
import { execute } from './databases';
import { PRODUCTS } from './products';

/** Of the servers that are installed, the one most like that which the other tests are running on. */
function serverFor(engine) {
  const { name: product, major } = PRODUCTS[engine];
  const installed = Object.keys(SERVERS).filter((name) => SERVERS[name].engine === engine && programOf(name));
  const alike = installed.filter((name) => SERVERS[name].product === product);
  return alike.find((name) => SERVERS[name].major === major) ?? alike[0] ?? installed[0];
}

export const canStartServer = (engine) => serverFor(engine) !== undefined;

/** A running server of the test's own, which it may crash and start again. Call `remove` when done. */
export async function privateServer(engine) {
  const { stop, ...server } = await startServer(serverFor(engine));
  return { ...server, sql: (text) => execute(engine, server.url, text), remove: stop };
}
