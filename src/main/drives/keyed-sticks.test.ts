import { expect, it } from 'vitest';
import { scratch } from '../testing/scratch';
import { KeyCheck } from './keyed-sticks';

async function whyIgnored(name, bytes) {
  let why;
  const stick = { id: 'a', name: 'a', root: scratch({ [name]: bytes }) };
  const admitted = await new KeyCheck('clé 7', (_, lack) => (why = lack)).admit([stick]);
  expect(admitted).toEqual(why ? [] : [stick]);
  return why;
}

it.each([
  ['vitrine-key.txt', Buffer.from('clé 7')],
  ['VITRINE-KEY.TXT', Buffer.from('\ufeffclé 7\r\n')],
  ['vitrine-key.txt.txt', Buffer.from('\ufeffclé 7\r\n', 'utf16le')],
  ['vitrine-key', Buffer.from('\n  clé 7 \r', 'latin1')],
  ['vitrine_key.txt', Buffer.from('clé 7\na remark'.normalize('NFD'))],
])('takes the key as an editor saves it in %s', async (name, bytes) => {
  expect(await whyIgnored(name, bytes)).toBeUndefined();
});

it.each([
  ['vitrine-key.txt', 'clé 77', 'does not hold'],
  ['vitrine-key.txt', '', 'does not hold'],
  ['deeper/vitrine-key.txt', 'clé 7', 'has no vitrine-key.txt'],
])('ignores a stick whose %s holds %j', async (name, key, why) => {
  expect(await whyIgnored(name, Buffer.from(key))).toContain(why);
});
