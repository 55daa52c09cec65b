import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fits, rangeOf, selectCell, selectionAfter } from './selection';

const bounds = { rows: 30, columns: 3, rowsInView: 10 };
const at = (row, column) => selectCell({ row, column });

test('arrows move, stop at the edges and reach the header', () => {
  expect(selectionAfter(null, { key: 'ArrowDown' }, bounds)).toEqual(at(0, 0));
  expect(selectionAfter(at(0, 2), { key: 'ArrowRight' }, bounds)).toEqual(at(0, 2));
  expect(selectionAfter(at(0, 1), { key: 'ArrowUp' }, bounds)).toEqual(at(-1, 1));
  expect(selectionAfter(at(3, 1), { key: 'ArrowDown', mod: true }, bounds)).toEqual(at(29, 1));
  expect(selectionAfter(at(3, 1), { key: 'PageDown' }, bounds)).toEqual(at(13, 1));
});

test('Shift grows a range, which leaves the header out', () => {
  const grown = selectionAfter(at(1, 1), { key: 'ArrowUp', shift: true }, bounds);
  expect(rangeOf(selectionAfter(grown, { key: 'ArrowUp', shift: true }, bounds))).toEqual({
    top: 0,
    bottom: 1,
    left: 1,
    right: 1,
  });
});

test('Tab wraps, and leaves the grid at its ends or after Escape', () => {
  expect(selectionAfter(at(0, 2), { key: 'Tab' }, bounds)).toEqual(at(1, 0));
  expect(selectionAfter(at(29, 2), { key: 'Tab' }, bounds)).toBeUndefined();
  expect(selectionAfter(at(0, 0), { key: 'Tab', shift: true }, bounds)).toBeUndefined();
  expect(selectionAfter(at(4, 1), { key: 'Escape' }, bounds)).toBeNull();
  expect(selectionAfter(null, { key: 'Tab' }, bounds)).toBeUndefined();
});

test('no run of keys leaves the grid, even an empty one', () => {
  const key = fc.constantFrom(...'ArrowUp ArrowDown ArrowLeft ArrowRight PageUp PageDown Home End Tab a'.split(' '));
  const chords = fc.array(fc.record({ key, shift: fc.boolean(), mod: fc.boolean() }));
  fc.assert(
    fc.property(chords, fc.nat(4), fc.integer({ min: 1, max: 4 }), (run, rows, columns) => {
      let selection = null;
      for (const chord of run) {
        selection = selectionAfter(selection, chord, { rows, columns, rowsInView: 2 }) ?? selection;
        if (!selection) continue;
        expect(fits(selection, { rows, columns })).toBe(true);
        expect(rangeOf(selection).top).toBeGreaterThanOrEqual(-1);
        expect(rangeOf(selection).left).toBeGreaterThanOrEqual(0);
      }
    }),
    { seed: 1 },
  );
});
