import { expect, it } from 'vitest';
import { Registry, registryCsv, registryLines } from './registry';

it('ignores case and keeps the first spelling, and counts from 0 what is not a number', () => {
  const registry = new Registry({ User: { Note: 'text' } });
  registry.count('USER', 'Café');
  expect(registry.count('user', 'CAFE\u0301')).toEqual({ section: 'User', key: 'Café', value: 2 });
  expect(registry.count('User', 'note').value).toBe(1);
});

it('takes any name as an ordinary name', () => {
  const registry = new Registry();
  registry.count('__proto__', 'constructor');
  expect(JSON.stringify(new Registry(JSON.parse(JSON.stringify(registry))))).toBe(
    '{"__proto__":{"constructor":"1"}}',
  );
});

it('erases a key, a section or everything, and tells of a change only if there was one', () => {
  let changes = 0;
  const registry = new Registry(
    { A: { x: '1', y: '2' }, B: { x: '3', y: '4' }, C: { x: '5' } },
    () => changes++,
  );
  expect([
    registry.erase('a', 'X'),
    registry.erase('a', 'none'),
    registry.erase('b'),
    registry.erase('c', 'x'),
  ]).toEqual([1, 0, 2, 1]);
  expect([registry.toJSON(), changes]).toEqual([{ A: { y: '2' } }, 3]);
  expect([registry.erase(), registryLines(registry, null)]).toEqual([1, ['The registry is empty.']]);
});

it('exports names that a spreadsheet would run as text', () => {
  const registry = new Registry({ '@Section': { '=SUM(A1)': '1', '+1': '-5', 'a,"b"': '-2+3' } });
  expect(registryCsv(registry).split('\r\n')).toEqual([
    `"'@Section"`,
    `"'+1",-5`,
    `"'=SUM(A1)",1`,
    `"a,""b""","'-2+3"`,
    '',
  ]);
  expect(registryCsv(new Registry({ User: { Café: '1' } }))).toBe('\ufeffUser\r\nCafé,1\r\n');
});
