import { expect, it } from 'vitest';
import { PinLock } from './pin';
import { parseSetting } from './settings-table';

const { 'operator.pin': stored } = parseSetting('operator.pin', '0042');

it('stores a hash, and keeps leading zeros', () => {
  expect(stored).toMatch(/^scrypt:/);
  expect(['42', '', '00420', '0042'].map((pin) => !new PinLock().open(pin, stored))).toEqual([
    false,
    false,
    false,
    true,
  ]);
});

it('makes a guesser wait longer each time, even with the right PIN', () => {
  let now = 0;
  const lock = new PinLock(() => now);
  for (let guess = 0; guess < 5; guess++) expect(lock.open('1111', stored)).toBe('That is not the PIN.');
  expect(lock.open('0042', stored)).toContain('Wait 60 seconds');
  now += 60_000;
  lock.open('1111', stored);
  expect(lock.open('0042', stored)).toContain('Wait 120 seconds');
  now += 120_000;
  expect(lock.open('0042', stored)).toBeUndefined();
});
