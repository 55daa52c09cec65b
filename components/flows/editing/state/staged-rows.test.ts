import { describe, expect, test } from 'vitest';
import { overlay } from './overlay';
import { editRequest, withProblem } from './request';
import { canReinsert, resolve } from './resolve';
import { addRows, duplicateRows, setAction, setCells } from './staged-rows';
import { createStore, NOTHING_STAGED } from './store';

const column = (name, more = {}) => ({ name, column: name, kind: 'text', nullable: true, default: null, ...more });
const columns = [
  column('id', { autoIncrement: true }),
  column('constructor'),
  column('price', { default: '0' }),
  column('total', { generated: 'price * 2' }),
  column('password', { secret: true }),
];
const model = { identifiers: [], name: 'items', columns, createdAt: null, updatedAt: null };
const row = (id, ...values) => ({ key: { id }, values: [id, ...values], links: [], trashed: false });
const rows = [row('9007199254740993', 'odd', 5, 10, { masked: true }), row(2, null, 1, 2, null)];

const shown = (stagedRows) => overlay(model, stagedRows, { columns, rows }, true);
const target = (stagedRows, index) => ({ row: shown(stagedRows)[index], columns });
const edit = (stagedRows, index, values) =>
  setCells(stagedRows, [{ ...target(stagedRows, index), values: new Map(Object.entries(values)) }]);
const request = (stagedRows) => editRequest('items', stagedRows);

describe('staging', () => {
  test('sends the edited columns alone, and the whole values as they were loaded', () => {
    const stagedRows = edit(edit(NOTHING_STAGED, 0, { price: '1.10' }), 0, { constructor: '' });
    expect(request(stagedRows).updates).toEqual([
      {
        key: { id: '9007199254740993' },
        set: { price: '1.10', constructor: '' },
        loaded: { id: '9007199254740993', constructor: 'odd', price: 5, total: 10 },
      },
    ]);
    expect(shown(stagedRows)[0].values.slice(1, 3)).toEqual(['', '1.10']);
    expect(shown(stagedRows)[1]).toBe(rows[1]);
  });

  test('typing the old value again is no edit, but empty text and "null" are not NULL', () => {
    expect(edit(edit(NOTHING_STAGED, 0, { price: '6' }), 0, { price: '5' }).size).toBe(0);
    expect(request(edit(NOTHING_STAGED, 1, { constructor: '' })).updates[0].set).toEqual({ constructor: '' });
    expect(request(edit(NOTHING_STAGED, 1, { constructor: 'null' })).updates[0].set).toEqual({ constructor: 'null' });
  });

  test('a typed secret is sent, and shown masked', () => {
    const stagedRows = edit(NOTHING_STAGED, 1, { password: 'hunter2' });
    expect(request(stagedRows).updates[0].set).toEqual({ password: 'hunter2' });
    expect(shown(stagedRows)[1].values[4]).toEqual({ masked: true });
  });

  test('a duplicate carries the edits, and leaves the rest for the server to copy', () => {
    const edited = edit(NOTHING_STAGED, 0, { price: '7' });
    const stagedRows = duplicateRows(edited, [target(edited, 0)]);
    expect(request(stagedRows).inserts).toEqual([{ values: { price: '7' }, copyOf: { id: '9007199254740993' } }]);
    expect(shown(stagedRows)[2].values).toEqual([null, 'odd', '7', null, { masked: true }]);
  });

  test('a new row says what the database will fill in, and deleting it leaves nothing', () => {
    const stagedRows = addRows(NOTHING_STAGED, [new Map()]);
    const placeholders = shown(stagedRows)[2].staged.marks.map(({ placeholder }) => placeholder);
    expect(placeholders).toEqual(['auto', undefined, 'default', 'generated', undefined]);
    expect(setAction(stagedRows, [target(stagedRows, 2)], 'delete').size).toBe(0);
  });

  test('a refusal marks its cell until that is edited, counting past rows that are deleted instead', () => {
    const edited = edit(edit(NOTHING_STAGED, 0, { price: '6' }), 1, { price: 'x' });
    const stagedRows = setAction(edited, [target(edited, 0)], 'delete');
    expect(request(stagedRows)).toMatchObject({ updates: [{ key: { id: 2 } }], deletes: [{ id: '9007199254740993' }] });
    const refused = withProblem(stagedRows, ['updates', 0, 'set', 'price'], 'Not a number');
    const problem = (each) => shown(each)[1].staged.marks[2].problem;
    expect(problem(edit(refused, 1, { constructor: 'a' }))).toBe('Not a number');
    expect(problem(edit(refused, 1, { price: '3' }))).toBeUndefined();
  });
});

describe('a conflict', () => {
  const stagedRows = edit(NOTHING_STAGED, 1, { constructor: 'mine' });
  const changed = { key: { id: 2 }, theirs: { price: 9, total: 18 } };
  const loaded = { id: 2, constructor: null, price: 9, total: 18, password: null };

  test.each([
    ['mine', [{ key: { id: 2 }, set: { constructor: 'mine' }, loaded }]],
    ['theirs', []],
    ['loaded', [{ key: { id: 2 }, set: { price: 1 }, loaded }]],
  ])('resolved as %s', (resolution, updates) => {
    expect(request(resolve(stagedRows, model, changed, resolution)).updates).toEqual(updates);
  });

  test('a deleted row is inserted again only if all of it was loaded', () => {
    const { updates, inserts } = request(resolve(stagedRows, model, { key: { id: 2 }, theirs: null }, 'mine'));
    expect([updates, inserts]).toEqual([[], [{ values: { id: 2, constructor: 'mine', price: 1, password: null } }]]);
    const rowsStaged = [...edit(stagedRows, 0, { price: '1' }).values()];
    expect(rowsStaged.map((each) => canReinsert(model, each))).toEqual([true, false]);
  });
});

test('the store steps back through edits, but not past a write', () => {
  const store = createStore();
  store.stage('items', (stagedRows) => edit(stagedRows, 0, { price: '6' }));
  store.stage('items', (stagedRows) => edit(stagedRows, 1, { price: '7' }));
  store.stepBack('items');
  expect(request(store.rowsOf('items')).updates.map(({ set }) => set)).toEqual([{ price: '6' }]);
  store.stage('items', (stagedRows) => edit(stagedRows, 1, { price: '8' }));
  store.markWritten('items');
  store.stepBack('items');
  expect(store.byModel().size).toBe(0);
});
