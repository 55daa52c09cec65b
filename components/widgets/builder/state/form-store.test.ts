import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { FormStore } from './form-store';
import { edited } from './query-form';
import { newGroup } from './tree';

const row = (value) => ({ id: 'row', type: 'test', field: 'a', operator: '=', slots: [value] });
let store, sent;

beforeEach(() => {
  vi.useFakeTimers();
  [store, sent] = [new FormStore(''), []];
});
afterEach(() => vi.useRealTimers());

function type(value, thenWait = 250) {
  store.update(
    (form) => edited(form, { where: newGroup('and', [row(value)]) }),
    250,
    (text) => sent.push(text),
  );
  vi.advanceTimersByTime(thenWait);
}

it('hands typing over once, after the pause', () => {
  type(1, 200);
  type(12, 200);
  expect(sent).toEqual([]);
  vi.runAllTimers();
  expect(sent).toEqual(['{"a":12}']);
});

it('has nothing to hand over for a half-filled row', () => {
  type(undefined);
  expect(sent).toEqual([]);
});

it('keeps later edits when an earlier one comes back', () => {
  type(1);
  type(12);
  type(123, 0);
  store.receive('{"a":1}');
  expect(store.read()).toMatchObject({ form: { document: { a: 123 } }, isAhead: true });
  store.flush();
  store.receive(sent.at(-1));
  expect(store.read()).toMatchObject({ form: { document: { a: 123 } }, isAhead: false });
});

it('follows Back to a text that it once sent', () => {
  for (const value of [1, 2]) {
    type(value);
    store.receive(sent.at(-1));
  }
  store.receive('{"a":1}');
  expect(store.read().form.document).toEqual({ a: 1 });
});

it('follows Back to a text whose echo was skipped', () => {
  type(1);
  type(undefined, 10_000);
  store.receive('{"a":1}');
  expect(store.read().form.document).toEqual({ a: 1 });
});

it('keeps a half-filled row when a header sorts', () => {
  type(undefined);
  store.receive('{"__orderBy":{"a":"desc"}}');
  expect(store.read().form).toMatchObject({
    document: { __orderBy: { a: 'desc' } },
    where: { value: { children: [row(undefined)] } },
  });
});

it.each(['{"a":', '[1]'])('says why %s is no document', (text) => {
  expect(new FormStore(text).read().problem).toMatch(/JSON/);
});
