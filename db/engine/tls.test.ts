import { execFileSync } from 'node:child_process';
import { chownSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { findOnPath } from '../../scripts/find-on-path.js';
import { canStartServer, privateServer } from '../../testing/private-server';
import { Database } from './database';
import { parseUrl } from './settings/url';

const SERVING = {
  mysql: ({ certificate, key }) => [`--ssl-cert=${certificate}`, `--ssl-key=${key}`],
  postgres: ({ certificate, key }) => ['--ssl=on', `--ssl_cert_file=${certificate}`, `--ssl_key_file=${key}`],
};

/** A self-signed certificate for one name or address, which the owner of `folder` can read. */
function certify(folder, name) {
  const [certificate, key] = ['crt', 'key'].map((ending) => join(folder, `${name.replace(':', '-')}.${ending}`));
  const request = `req -x509 -nodes -newkey rsa:2048 -days 2 -subj /CN=test -addext subjectAltName=${name}`;
  execFileSync('openssl', [...request.split(' '), '-out', certificate, '-keyout', key], { stdio: 'pipe' });
  const { uid, gid } = statSync(folder);
  chownSync(key, uid, gid);
  return { certificate, key };
}

for (const engine of ['mysql', 'postgres']) {
  describe.skipIf(!canStartServer(engine) || !findOnPath('openssl'))(`TLS (${engine})`, () => {
    let server;
    beforeAll(async () => void (server = await privateServer(engine)));
    afterAll(() => server?.remove());

    async function connect(hostname, sslmode, sslrootcert) {
      const url = Object.assign(new URL(server.url), {
        hostname,
        search: new URLSearchParams({ sslmode, sslrootcert }),
      });
      const database = await Database.open(parseUrl(url.href, '/'));
      await database.close();
      return 'connected';
    }

    describe.each([
      ['IP:127.0.0.1', '127.0.0.1', 'localhost'],
      ['DNS:localhost', 'localhost', '127.0.0.1'],
    ])('with a certificate for %s', (name, ownHost, otherHost) => {
      let trusted;
      beforeAll(async () => {
        const files = certify(server.data, name);
        trusted = files.certificate;
        await server.crash();
        await server.start(SERVING[engine](files));
      });

      test(`verify-full accepts ${ownHost}`, async () => {
        expect(await connect(ownHost, 'verify-full', trusted)).toBe('connected');
      });

      test(`verify-full refuses ${otherHost}, which verify-ca accepts`, async () => {
        expect(await connect(otherHost, 'verify-ca', trusted)).toBe('connected');
        await expect(connect(otherHost, 'verify-full', trusted)).rejects.toThrow(/does not match certificate/);
      });

      test('it is refused where another authority is trusted', async () => {
        const stranger = certify(server.data, 'DNS:stranger.test').certificate;
        for (const mode of ['verify-ca', 'verify-full'])
          await expect(connect(ownHost, mode, stranger)).rejects.toThrow(/self.signed/);
      });
    });
  });
}
