import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

const digest = (text: string) => createHash('sha256').update(text).digest();
const same = (a: string, b: string) => timingSafeEqual(digest(a), digest(b));

export function newToken(): string {
  return randomBytes(24).toString('hex');
}

function bearerOf(request: IncomingMessage): string | undefined {
  return /^Bearer +(.+)$/i.exec(request.headers.authorization ?? '')?.[1];
}

/** Decides who may talk to the server that listens on one port. */
export class Access {
  readonly #token: string;
  readonly #hosts: string[];
  /** Browsers share cookies between ports, so the name keeps two instances apart. */
  readonly #cookie: string;

  constructor(token: string, port: number) {
    this.#token = token;
    this.#hosts = ['127.0.0.1', 'localhost'].map((name) => new URL(`http://${name}:${port}`).host);
    // Other servers on this machine are sent the cookie too, so it is not the token itself.
    this.#cookie = `rowsmith_${port}=${digest(`${port} ${token}`).toString('hex')}`;
  }

  get setCookie(): string {
    return `${this.#cookie}; Path=/; HttpOnly; SameSite=Strict`;
  }

  /** Why the request is taken to come from another site, if it is. */
  foreignReason({ headers }: IncomingMessage): string | undefined {
    const host = headers.host?.toLowerCase() ?? '';
    if (!this.#hosts.includes(host)) return `Rowsmith answers only at ${this.#hosts.join(' and ')}.`;
    if (headers.origin !== undefined && headers.origin !== `http://${host}`) {
      return 'Rowsmith does not answer requests from other sites.';
    }
    return undefined;
  }

  isToken(text: string | undefined): boolean {
    return text !== undefined && same(text, this.#token);
  }

  /** Whether the request may hand in traces, which the intake key allows, and nothing else. */
  admitsSender(request: IncomingMessage, intakeKey: string): boolean {
    const bearer = bearerOf(request);
    return bearer !== undefined && (this.isToken(bearer) || same(bearer, intakeKey));
  }

  admits(request: IncomingMessage, { isPage }: { isPage: boolean }): boolean {
    const bearer = bearerOf(request);
    if (bearer !== undefined) return this.isToken(bearer);
    // A page on another local port counts as the same site, and its images and links carry no Origin.
    const site = request.headers['sec-fetch-site'];
    const opensPage = isPage && request.headers['sec-fetch-dest'] === 'document';
    if ((site === 'same-site' || site === 'cross-site') && !opensPage) return false;
    return (request.headers.cookie ?? '').split(';').some((cookie) => same(cookie.trim(), this.#cookie));
  }
}
