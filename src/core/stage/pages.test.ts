import { expect, it } from 'vitest';
import { paginate } from './pages';

it('leaves what fits on one page, and otherwise wraps, pages and numbers', () => {
  expect(paginate(['a', 'b', 'c'], 5, 3)).toEqual([['a', 'b', 'c']]);
  expect(paginate(['a', 'bbbbbbb', 'c'], 5, 3)).toEqual([
    ['a', 'bbbbb', '(page 1 of 2)'],
    ['bb', 'c', '(page 2 of 2)'],
  ]);
});
