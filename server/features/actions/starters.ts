import type { Model } from '../../../db/model/types/types';

/** A string literal in the style of the files below. */
const literal = (text: string) =>
  `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;

const wordsOf = (name: string) =>
  name
    .replace(/(?<=[a-z\d])(?=[A-Z])/g, ' ')
    .split(/[\s_-]+/)
    .filter(Boolean);

function titleOf(name: string): string {
  const text = wordsOf(name.slice(name.lastIndexOf('/') + 1)).join(' ');
  return text.charAt(0).toUpperCase() + text.slice(1).toLowerCase();
}

/** It imports only types, so it runs where Rowsmith is not among the project's packages. */
export function actionStarter(name: string, model?: Model): string {
  const body = model
    ? `  model: ${literal(model.name)},
  params: {
    note: { type: 'text', optional: true },
  },
  async handle({ selection, params }) {
    const rows = await selection.rows();
    // Writes are previewed, and can be undone:
    // await selection.update((row) => ({ column: 'value' }));
    return { rows: rows.length, note: params.note };
  },`
    : `  params: {
    note: { type: 'text', optional: true },
  },
  async handle({ db, params, preview }) {
    // Writes are previewed, and can be undone:
    // const drafts = await db.query('posts', { status: 'draft' });
    // await db.update('posts', { status: 'draft' }, { status: 'archived' });
    return { status: preview ? 'previewed' : 'done', note: params.note };
  },`;
  return `import type { Action } from 'rowsmith';

export default {
  title: ${literal(titleOf(name))},
${body}
} satisfies Action<{ note?: string }>;
`;
}

export function pluginStarter(name: string): string {
  const namespace = wordsOf(name)
    .map((word, index) => (index === 0 ? word.toLowerCase() : titleOf(word)))
    .join('');
  return `import type { Plugin } from 'rowsmith';

const shout = (text: unknown) => String(text).toUpperCase();

export default {
  name: ${literal(name)},
  register({ service, templateFunctions }) {
    // In an action: services.${namespace}.shout('text')
    service('${namespace}', { shout });
    // In a label or a computed column: {{ ${namespace}.shout(name) }}
    templateFunctions('${namespace}', { shout });
  },
} satisfies Plugin;
`;
}
