import { RowsmithError } from '../../../../db/base/errors/errors';
import { PASTED_CHARACTERS } from '../../../base/stacks/limits';
import { parseStack } from '../../../base/stacks/parse';
import type { Project } from '../../../project/project';
import { tracesOf } from '../storage/traces';
import { traceIdOf } from './imported';

/** A trace that was copied out of a JSON log has `\n` for its line ends. */
function withLineEnds(text: string): string {
  if (text.trim().includes('\n')) return text;
  return text.replace(/\\([n\\"/])/g, (_, escaped: string) => (escaped === 'n' ? '\n' : escaped));
}

/** Stores a PHP or Node stack trace as a trace of its own. */
export async function addPasted(project: Project, text: string): Promise<{ id: string }> {
  if (text.length > PASTED_CHARACTERS) {
    throw new RowsmithError('LIMIT_EXCEEDED', 'The text is over the limit of 1 MB. Paste one stack trace at a time.');
  }
  const errors = parseStack(withLineEnds(text));
  const [error] = errors;
  if (!error) {
    const examples = '"#0 /app/Cart.php(12): …" from PHP, or "at add (/app/cart.js:12:5)" from Node';
    throw new RowsmithError('INVALID_VALUE', `The text has no stack frames. Expected lines such as ${examples}.`);
  }
  const traceId = traceIdOf('pasted', text);
  const name = error.message.split('\n', 1)[0] || error.type;
  await tracesOf(project).add([
    { traceId, id: '0', parentId: null, source: 'pasted', name, startedAt: Date.now(), milliseconds: 0, errors },
  ]);
  return { id: traceId };
}
