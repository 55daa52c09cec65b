// Usage: npm run server -- NAME. Runs a private database server for the tests, until Ctrl+C.
// With --install in place of a name, it only fetches the servers that come from conda-forge.
import { install, SERVERS, URL_VARIABLES } from './servers/programs.js';
import { exitOnSignals, startServer } from './servers/start.js';

const [name, ...rest] = process.argv.slice(2);
if (rest.length > 0 || (name !== '--install' && !Object.hasOwn(SERVERS, name))) {
  console.error(`Name one server: ${Object.keys(SERVERS).join(', ')}.`);
  process.exit(2);
}

exitOnSignals();
try {
  if (name === '--install') for (const each of Object.keys(SERVERS)) await install(each);
  else console.log(`export ${URL_VARIABLES[SERVERS[name].engine]}=${(await startServer(name)).url}`);
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
