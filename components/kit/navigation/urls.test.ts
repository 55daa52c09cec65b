import { expect, test } from 'vitest';
import { browseUrl, readBrowseView, savedUrl } from './urls';

const saved = { name: 'a & b', model: 'posts', conditions: '{"id":1}' };
const read = (url, query?) => readBrowseView(new URL(url, 'http://localhost').searchParams, query);

test("parameters come back from the URL, also those named like the page's own keys", () => {
  const params = { status: ['a,b', 'c'], page: '7', model: 'x', token: 't', 'param.page': 'y', constructor: '&' };
  const url = browseUrl({ model: 'posts', params });
  expect(url).toContain('status=a%2Cb&status=c&param.page=7');
  expect(read(url)).toMatchObject({ model: 'posts', page: 1, params });
});

test('a saved query needs only its name until it is edited, even to nothing', () => {
  expect(savedUrl(saved)).toBe('/browse?query=a+%26+b');
  expect(read(`${savedUrl(saved)}&status=`, saved)).toEqual(
    expect.objectContaining({ model: 'posts', where: '{"id":1}', params: {} }),
  );
  expect(read(browseUrl({ model: 'posts', saved, where: '{}' }), saved).where).toBe('{}');
});
